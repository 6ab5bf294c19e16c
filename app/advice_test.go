package app

import (
	"errors"
	"flag"
	"maps"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"trellis/app/scenario"
	"trellis/engine"
)

var adviceDraws = flag.Int("advice", 200, "how many scenarios to follow advice from")

// remedies say how a reader would follow each phrase of advice. In a link, $1 is the
// pattern's group and FIELD the key at fault.
var remedies = []struct{ pattern, link string }{
	{`^at least ([\d,]+) steps?$`, "steps=$1"},
	{`^at most ([\d,]+) steps?$`, "steps=$1&fixings=1"},
	{`^put them there$`, "dividends="},
	{`^(?:fewer|more) steps, such as ([\d,]+)$`, "steps=$1"},
	{`^a volatility such as (\S+)$`, "vol=$1"},
	{`^a volatility such as (\S+) in every state$`, "vol=$1&regime-vol=$1&vol-up=$1"},
	{`^a shorter expiry, such as (\S+) years?$`, "expiry=$1"},
	{`^(method|model|dividend-model|fixings) (\S+)$`, "$1=$2"},
	{`^(trinomial|boyle|kamrad-ritchken|crr|trigeorgis|clewlow-strickland|reference)$`, "method=$1"},
	{`^(european|american)$`, "exercise=$1&exercise-times="},
	{`^refine$`, "refine=true"},
	{`^turn refine off$`, "refine=false"},
	{`^one, without refine$`, "method=trinomial&refine=false"},
	{`^another method$`, "method=trinomial"},
	{`^(?:use )?a yield$`, "dividends=&yield=2%"},
	{`^smaller amounts, written time:amount$`, "dividends=0.00001:0.01"},
	{`^fewer or smaller jumps$`, "jump-rate=0.01&jump-mean=-0.1"},
	{`^(\S+) to \S+$`, "FIELD=$1"},
	{`^put one step's growth, (\S+), between them$`, "up=$1&down=$1"},
}

// noOffer matches advice to look again at what was meant, which cannot be followed blindly.
var noOffer = regexp.MustCompile(`^(check |that suggests |the option has no time value|use a contract whose outcome)`)

// offers splits a refusal's advice into its alternatives.
func offers(message string) []string {
	advice := message[strings.LastIndex(message, "; ")+2:]
	if noOffer.MatchString(advice) {
		return nil
	}
	advice = strings.TrimPrefix(strings.TrimPrefix(advice, "use "), "choose ")
	var all []string
	for part := range strings.SplitSeq(advice, ", or ") {
		if regexp.MustCompile(`^([a-z-]+, )*[a-z-]+ or [a-z-]+$`).MatchString(part) {
			all = append(all, strings.Fields(strings.NewReplacer(",", "", " or ", " ").Replace(part))...)
		} else {
			all = append(all, part)
		}
	}
	return all
}

func follow(t *testing.T, values scenario.Values, fault *engine.InputError, offer string) scenario.Values {
	for _, remedy := range remedies {
		if pattern := regexp.MustCompile(remedy.pattern); pattern.MatchString(offer) {
			link := strings.ReplaceAll(pattern.ReplaceAllString(offer, remedy.link), "FIELD", fault.Field)
			changes := scenario.Values{}
			for pair := range strings.SplitSeq(link, "&") {
				name, text, _ := strings.Cut(pair, "=")
				changes[name] = text
			}
			if growth, err := strconv.ParseFloat(changes["up"], 64); err == nil {
				changes["up"], changes["down"] = strconv.FormatFloat(growth*1.01, 'g', 9, 64),
					strconv.FormatFloat(growth/1.01, 'g', 9, 64)
			}
			values = maps.Clone(values)
			maps.Copy(values, changes)
			return values
		}
	}
	t.Fatalf("%s\n%v\nthis test does not know how to follow %q", values.Link(), fault, offer)
	return nil
}

// applicable leaves out the keys that do not apply, as the page does.
func applicable(values scenario.Values) scenario.Values {
	s, _ := scenario.Read(values)
	values = maps.Clone(values)
	maps.DeleteFunc(values, func(name, _ string) bool {
		key, _ := scenario.Lookup(name)
		return !s.Uses(key)
	})
	return values
}

// attempts holds how pricing each link ended, since advice often leads to the same one.
var attempts = map[string]error{}

func attempt(t *testing.T, values scenario.Values) error {
	err, tried := attempts[values.Link()]
	if !tried {
		_, err = Price(t.Context(), values, "json")
		attempts[values.Link()] = err
	}
	return err
}

// checkAdvice follows every offer. A scenario with several faults may be refused again, but for another.
func checkAdvice(t *testing.T, values scenario.Values, trail []string) (refused bool) {
	err := attempt(t, applicable(values))
	var fault *engine.InputError
	if err == nil {
		return false
	} else if !errors.As(err, &fault) {
		t.Fatal(err)
	}
	tried := len(trail) > 0 && regexp.MustCompile(`such as|at least`).MatchString(trail[len(trail)-1])
	trail = append(trail[:len(trail):len(trail)], fault.Error())
	if tried && values["premium"] == "" || len(trail) > 7 {
		t.Fatalf("%s\nthe advice leads nowhere:\n%s", applicable(values).Link(), strings.Join(trail, "\n"))
	}
	for _, offer := range offers(fault.Message) {
		checkAdvice(t, follow(t, values, fault, offer), trail)
	}
	return true
}

func drawScenario(random *rand.Rand) scenario.Values {
	pick := func(texts ...string) string { return texts[random.IntN(len(texts))] }
	choice := func(name string) string {
		key, _ := scenario.Lookup(name)
		return key.Choices[random.IntN(len(key.Choices))].Value
	}
	values := scenario.Values{
		"type": choice("type"), "spot": "100", "strike": pick("100", "60", "130"), "greeks": "false",
		"rate": pick("5%", "-2%", "25%"), "yield": pick("0", "20%"), "vol": pick("0.1%", "1%", "30%", "900%", "0"),
		"expiry": pick("1h", "0.5", "30"), "steps": pick("1", "3", "30"), "method": pick("trinomial", choice("method")),
		"refine": choice("refine"), "exercise": choice("exercise"), "exercise-times": "1min",
		"payoff": pick("vanilla", choice("payoff")), "knock": "down-out", "barrier": "90", "fixings": "3",
		"model": pick("lognormal", "lognormal", choice("model")), "up": pick("1.001", "900"), "down": "0.99",
		"vol-up": "2%", "regime-vol": pick("1%", "50%"), "switch-rate": "1", "return-rate": "1",
		"jump-rate": "1", "jump-mean": pick("-10%", "250%"), "jump-vol": pick("0", "20%"),
		"choice-time": "1min", "outer-type": "call", "outer-strike": "5", "outer-expiry": "1min",
		"pays":      pick("abs(S - K)", "high - low"),
		"dividends": pick("", "", "", "1min:2", "1min:120"),
	}
	if values["payoff"] == "vanilla" && values["model"] == "lognormal" && values["dividends"] == "" {
		values["premium"] = pick("", "", "9", "55", "99.9")
	}
	return values
}

func TestEveryRemedyLeadsToAPrice(t *testing.T) {
	random, refused := rand.New(rand.NewPCG(2019, 6)), 0
	for range *adviceDraws {
		if checkAdvice(t, drawScenario(random), nil) {
			refused++
		}
	}
	if refused < *adviceDraws/4 {
		t.Errorf("only %d scenarios were refused", refused)
	}
}

func TestAdviceThatOnceFailed(t *testing.T) {
	const market = "type=call&spot=100&strike=100&rate=5%25&expiry=1&greeks=false&"
	for link, want := range map[string]string{
		"payoff=asian&vol=0.001&method=reference":            "",
		"expiry=1d&premium=40":                               "1000%, the highest volatility searched",
		"steps=1&premium=90":                                 "more steps, such as 500",
		"strike=89.881432&premium=14.50213":                  "14.50213 is under the no-arbitrage bound of 14.50214",
		"vol=1000.0000000001%25":                             "a number just above 1000%",
		"vol=0.2&payoff=asian&steps=100000":                  "fewer steps, such as",
		"vol=0.2&payoff=russian&extreme=99.99999999999":      "99.99999999999 is below the spot",
		"method=custom&up=1.05127&down=0.9&steps=1":          "growth, 1.051271,",
		"vol=0.0001&payoff=lookback-fixed&exercise=american": "a volatility such as",
	} {
		values, _ := scenario.ReadLink(market + link)
		_, err := Price(t.Context(), applicable(values), "json")
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q in it", link, err, want)
		}
	}
}
