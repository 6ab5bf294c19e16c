package e2e

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

func TestBatchByChoosingDroppingAndPasting(t *testing.T) {
	p := open(t, "view=batch")
	p.upload("#file", tempFile(t, "<b>.csv", "Note;K;Vol %\n<img src=x>;110;25\n=1+1;oops;25\n"))
	p.says("#view", "Priced 1 of 2 rows")
	p.says("#view", "<img src=x>")
	p.says("#view", "11.485955")
	if _, csv := p.download("[data-csv]"); !strings.Contains(csv, "'=1+1,oops,25,,\"line 3: strike") {
		t.Error(csv)
	}
	p.run(`{ const data = new DataTransfer(); data.setData("text/plain", "strike\ttype\n110\tput\n100\tcall\n90\tcall");
		document.querySelector("#paste").dispatchEvent(new ClipboardEvent("paste", {clipboardData: data, bubbles: true})) }`)
	p.says("#view", "Priced 3 rows")
	drop := `{ const data = new DataTransfer(); data.items.add(new File([%s], "big.csv"));
		document.querySelector("#view").dispatchEvent(new DragEvent("drop", {dataTransfer: data, bubbles: true})) }`
	p.run(fmt.Sprintf(drop, `"strike,method\n" + "110,reference\n".repeat(100000)`))
	p.until(`!document.querySelector("#progress").hidden`)
	p.says("#view", "Priced 100,000 rows")
	p.run(fmt.Sprintf(drop, `"strike\n" + "110\n".repeat(300000)`))
	p.says("#view", "at most 200,000")
	p.run(fmt.Sprintf(drop, `new Uint8Array(40e6)`))
	p.says("#view", "at most 20 MB")
}

func TestFitIsCarriedIntoTheCalculator(t *testing.T) {
	random, price, file := rand.New(rand.NewPCG(1, 2)), 50.0, "Date,Close\n"
	for day := range 600 {
		price *= math.Exp(random.NormFloat64() * []float64{0.008, 0.025}[day/50%2])
		file += fmt.Sprintf("%s,%.4f\n",
			time.Date(2020, 1, 6+day/5*7+day%5, 0, 0, 0, 0, time.UTC).Format(time.DateOnly), price)
	}
	p := open(t, "view=fit")
	p.upload("#file", tempFile(t, "XYZ.csv", file))
	for i, model := range []string{"lognormal", "markov", "merton", "regime"} {
		p.says("#view", "historical estimates, not market-implied")
		p.until(element("#view svg"))
		p.click(fmt.Sprintf(".cards section:nth-child(%d) a", i+1))
		p.until(fmt.Sprintf(`%s && %s.value === %q && %s.dataset.value > 0`, element("#lattice"),
			element("[name=model]"), model, element("output[name=price]")))
		if spot := p.value("spot"); !strings.HasPrefix(fmt.Sprintf("%.4f", price), spot) {
			t.Errorf("the spot is %s, want %.4f", spot, price)
		}
		p.run("history.back()")
	}
}
