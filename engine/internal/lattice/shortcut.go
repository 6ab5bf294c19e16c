package lattice

// A shortcut spares a rollback some of its work. Each method may decline.
type shortcut interface {
	// leap goes back several steps at once, and reports whether it did.
	leap(r *rollback) bool
	// narrow cuts the nodes of the step before down to those that need work.
	narrow(r *rollback, nodes Span) Span
	// exercise settles who exercises at this step, and reports whether it did.
	exercise(r *rollback) bool
}

// chooseShortcut returns the one that the tree's and the claim's declarations
// allow, and the region that it needs values for.
func chooseShortcut(t *Tree, c *Claim, region Region) (shortcut, Region) {
	// A Bermudan's node with a worthless future may still pay on its own date.
	sameAtEveryStep := c.Bermudan == nil
	if !c.Plain || !t.IsUniform() || !sameAtEveryStep || !t.branchesBothWays() {
		return noShortcut{}, region
	}
	f := newFrontier(t, c, region)
	if c.Pasting == nil || !f.skipsExercised {
		return f, region
	}
	region.Low, region.High = region.Low-pastingMargin, region.High+pastingMargin
	return &pastedFrontier{frontier: f}, region
}

type noShortcut struct{}

func (noShortcut) leap(*rollback) bool { return false }

func (noShortcut) narrow(_ *rollback, nodes Span) Span { return nodes }

func (noShortcut) exercise(*rollback) bool { return false }
