package problem

import (
	"cmp"
	"strings"

	"trellis/engine/internal/fault"
	"trellis/engine/internal/scheme"
)

// checkSupport refuses by name the combinations that have no method, so that
// none is priced as something else. It goes by what the parts declare.
func checkSupport(p *Problem) error {
	return cmp.Or(checkPayoffMarket(p), checkPayoffMethod(p), checkModelMethod(p), checkClosedSum(p), checkRefine(p))
}

func checkPayoffMarket(p *Problem) error {
	switch goes, name := p.Payoff.Goes, p.Payoff.Name; {
	case !goes.Models && !p.Model.IsLognormal():
		return fault.Refuse("model", p.Model.Name, " does not price payoff ", name, "; use model lognormal")
	case !goes.Dividends && p.HasDividends():
		return fault.Refuse("dividends", "cash dividends are not supported with payoff ", name, "; use a yield")
	case !goes.Bermudan && p.Dated():
		return fault.Refuse("exercise", "bermudan is not supported with payoff ", name, "; use european or american")
	}
	return nil
}

func checkPayoffMethod(p *Problem) error {
	s, asks := p.Scheme, p.Payoff.Lattice
	var unsuited bool
	if p.IsReference() {
		unsuited = p.Method == BlackScholes && !p.Payoff.Claim.Plain
	} else {
		unsuited = s.SumOf != nil && !p.Payoff.Goes.Sums || s.OddSteps && asks.StepMultiple > 0
	}
	switch {
	case unsuited:
		return fault.Refuse("method", p.Method, " does not price payoff ", p.Payoff.Name, "; use trinomial or reference")
	case p.IsReference() || s.Level:
	case asks.NeedsLevels:
		return fault.Refuse("method", "payoff ", p.Payoff.Name, " needs up and down moves that cancel, which ", p.Method,
			" lacks; ", useLevels())
	case p.Refine && asks.Align != nil && p.HasVol():
		return fault.Refuse("refine", "the nodes of ", p.Method, " drift, so none can be kept on the barrier; ", useLevels())
	}
	return nil
}

func useLevels() string {
	var names []string
	for _, s := range scheme.All {
		if s.Level && s.SumOf == nil {
			names = append(names, s.Name)
		}
	}
	return "use " + strings.Join(names, ", ") + " or " + Reference
}

func checkModelMethod(p *Problem) error {
	carried := !p.IsReference() && p.Scheme.CarriesModels
	switch {
	case !p.Model.HasLimit && p.AimsAtLimit():
		field, remedy := "method", "use method trinomial"
		if carried {
			field, remedy = "refine", "turn refine off"
		}
		return fault.Refuse(field, p.Model.Words.NoLimit,
			", so there is no limit for a reference or refine to reach; ", remedy)
	case !p.Model.IsLognormal() && !carried && p.Method != Reference:
		return fault.Refuse("method", p.Method, " does not price model ", p.Model.Name, "; use trinomial")
	}
	return nil
}

// checkClosedSum is for the methods that look at the price at expiry alone.
func checkClosedSum(p *Problem) error {
	switch {
	case p.Method != BlackScholes && (p.IsReference() || p.Scheme.SumOf == nil):
	case p.Early():
		return fault.Refuse("method", p.Method, " prices European exercise only, not ", p.Style,
			"; use trinomial, crr or reference")
	case p.Drops():
		return fault.Refuse("method", p.Method,
			" cannot drop the price by cash dividends; use trinomial, crr or reference, or dividend-model escrowed")
	}
	return nil
}

func checkRefine(p *Problem) error {
	if !p.Refine || p.HasVol() {
		return nil
	}
	return fault.Refuse("refine", "method ", p.Method,
		" has no limit to refine towards, since its factors do not shrink with the step; turn refine off")
}
