package engine

// checkSupport refuses by name the combinations that have no method, so that
// none is priced as something else.
func (p Problem) checkSupport() error {
	method, exercise := p.Settings.Method, p.Contract.Exercise
	if model := p.Model.Kind; model == Markov && (method.isReference() || p.Settings.Refine) {
		field, remedy := "method", "use method trinomial"
		if method == Trinomial {
			field, remedy = "refine", "turn refine off"
		}
		return refuse(field, "the step is part of model markov, so there is no limit for a reference or refine to reach; %s", remedy)
	} else if model != Lognormal && method != Trinomial && method != Reference {
		return refuse("method", "%s does not price model %s; use trinomial", method, model)
	}
	if (method.isSum() || method == BlackScholes) && exercise != European {
		return refuse("method", "%s prices European exercise only, not %s; use trinomial, crr or reference", method, exercise)
	}
	if (method.isSum() || method == BlackScholes) && p.drops() {
		return refuse("method", "%s cannot drop the price by cash dividends; use trinomial, crr or reference, or dividend-model escrowed", method)
	}
	if method == Custom && p.Settings.Refine {
		return refuse("refine", "method custom has no limit to refine towards, since its factors do not shrink with the step; turn refine off")
	}
	return nil
}

func (m Method) isSum() bool { return m == Expansion || m == BinomialSum }

func (m Method) isReference() bool { return m == Reference || m == BlackScholes }
