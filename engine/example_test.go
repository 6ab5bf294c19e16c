package engine_test

import (
	"context"
	"fmt"

	"trellis/engine"
)

func ExamplePrice() {
	problem := engine.Problem{
		Contract: engine.Contract{Type: engine.Put, Strike: 110, Expiry: 0.5},
		Market:   engine.Market{Spot: 100, Rate: 0.05},
		Model:    engine.Model{Vol: 0.25},
		Settings: engine.Settings{Steps: 26},
	}
	for _, method := range []engine.Method{engine.Trinomial, engine.Reference} {
		problem.Settings.Method = method
		result, err := engine.Price(context.Background(), problem)
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Printf("%s %.6f\n", result.Method, result.Price)
	}
	// Output:
	// trinomial 11.485955
	// black-scholes 11.509873
}

func ExampleInputError() {
	_, err := engine.Price(context.Background(), engine.Problem{
		Contract: engine.Contract{Type: engine.Call, Strike: 100, Expiry: 20},
		Market:   engine.Market{Spot: 100, Rate: 0.12},
		Model:    engine.Model{Vol: 0.004},
		Settings: engine.Settings{Method: engine.CRR, Steps: 16},
	})
	fmt.Println(err)
	// Output:
	// steps: the up probability is 18.6 with 16 steps; use at least 18,001 steps, or method jarrow-rudd
}

// The two-step American put of Hull's chapter on binomial trees.
func ExampleNodes() {
	nodes, err := engine.Nodes(context.Background(), engine.Problem{
		Contract: engine.Contract{Type: engine.Put, Strike: 52, Expiry: 2, Exercise: engine.American},
		Market:   engine.Market{Spot: 50, Rate: 0.05},
		Settings: engine.Settings{Method: engine.Custom, Steps: 2, Up: 1.2, Down: 0.8},
	}, engine.Window{LastStep: 1, Low: -1, High: 1})
	if err != nil {
		fmt.Println(err)
	}
	for _, node := range nodes {
		fmt.Printf("step %d, spot %.0f: %.2f, exercised %t\n", node.Step, node.Spot, node.Value, node.Exercised)
	}
	// Output:
	// step 0, spot 50: 5.09, exercised false
	// step 1, spot 60: 1.41, exercised false
	// step 1, spot 40: 12.00, exercised true
}

// A price of 4 doubles or halves, and money grows by 25% a step.
func ExamplePrice_textbook() {
	result, err := engine.Price(context.Background(), engine.Problem{
		Contract: engine.Contract{Type: engine.Put, Exercise: engine.American, Strike: 5, Expiry: 2},
		Market:   engine.Market{Spot: 4, Rate: 0.25, Compounding: engine.PerStep},
		Settings: engine.Settings{Steps: 2, Up: 2, Greeks: true},
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%.2f, with %.4f shares; %.2f as a European\n", result.Price, *result.Shares, *result.EuropeanPrice)
	// Output: 1.36, with -0.4333 shares; 0.96 as a European
}
