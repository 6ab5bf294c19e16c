package engine

// checkSupport refuses by name the combinations that have no method, so that
// none is priced as something else.
func (p Problem) checkSupport() error {
	method, exercise := p.Settings.Method, p.Contract.Exercise
	if (method.isSum() || method == BlackScholes) && exercise != European {
		return refuse("method", "%s prices European exercise only, not %s; use trinomial, crr or reference", method, exercise)
	}
	return nil
}

func (m Method) isSum() bool { return m == Expansion || m == BinomialSum }

func (m Method) isReference() bool { return m == Reference || m == BlackScholes }
