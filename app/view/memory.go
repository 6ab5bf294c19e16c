package view

// A memory holds the latest result of each kind for one scenario, so that
// looking around does not compute again what has not changed.
type memory struct {
	scenario string
	slots    map[string]slot
}

type slot struct {
	key   string
	value any
}

// focus forgets everything if the scenario is another one.
func (m *memory) focus(scenario string) {
	if m.slots == nil || m.scenario != scenario {
		*m = memory{scenario, map[string]slot{}}
	}
}

// remember returns the result of a kind that was kept under a key, or else
// computes and keeps it.
func remember[T any](st *state, kind, key string, compute func() (T, error)) (T, error) {
	if kept, found := st.memory.slots[kind]; found && kept.key == key {
		return kept.value.(T), nil
	}
	value, err := compute()
	if err == nil {
		st.memory.slots[kind] = slot{key, value}
	}
	return value, err
}
