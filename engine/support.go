package engine

// checkSupport refuses by name the combinations that have no method, so that
// none is priced as something else.
func (p Problem) checkSupport() error {
	method, exercise := p.Settings.Method, p.Contract.Exercise
	if err := p.checkExotic(); err != nil {
		return err
	}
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

// isLevel reports whether a method's up and down moves cancel, so that its nodes lie on fixed levels.
func (m Method) isLevel() bool {
	return m == Trinomial || m == Boyle || m == KamradRitchken || m == CRR
}

func (p Problem) checkExotic() error {
	c, method := p.Contract, p.Settings.Method
	const levels = "use trinomial, boyle, kamrad-ritchken, crr or reference"
	switch {
	case c.Payoff == Vanilla:
	case p.Model.Kind != Lognormal:
		return refuse("model", "%s does not price payoff %s; use model lognormal", p.Model.Kind, c.Payoff)
	case p.hasDividends():
		return refuse("dividends", "cash dividends are not supported with payoff %s; use a yield", c.Payoff)
	case c.Exercise == Bermudan && (c.Payoff == Digital || c.Payoff == Asian):
		return refuse("exercise", "bermudan is not supported with payoff %s; use european or american", c.Payoff)
	case method == BlackScholes, method.isSum() && c.Payoff != Digital, method == LeisenReimer && c.Payoff == Asian:
		return refuse("method", "%s does not price payoff %s; use trinomial or reference", method, c.Payoff)
	case p.touch() && p.Market.Rate < 0:
		return refuse("rate", "at %s the holder of an American digital may do better to wait, which only a plain lattice allows for; use one, without refine", percent(p.Market.Rate))
	case method.isLevel() || method == Reference:
	case c.watchesExtreme():
		return refuse("method", "payoff %s needs up and down moves that cancel, which %s lacks; %s", c.Payoff, method, levels)
	case p.Settings.Refine && p.watched() != nil && method != Custom:
		return refuse("refine", "the nodes of %s drift, so none can be kept on the barrier; %s", method, levels)
	}
	return nil
}
