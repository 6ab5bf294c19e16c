package state

import "maps"

// A Memory holds the latest result of each kind for one scenario, so that
// looking around does not compute again what has not changed.
type Memory struct {
	scenario string
	slots    map[string]slot
}

type slot struct {
	key   string
	value any
}

// Focus forgets everything if the scenario is another one.
func (m *Memory) Focus(scenario string) {
	if m.scenario != scenario {
		*m = Memory{scenario: scenario}
	}
}

// Copy returns a memory that stays as it is when this one moves on.
func (m *Memory) Copy() *Memory { return &Memory{m.scenario, maps.Clone(m.slots)} }

// Remember returns the result of a kind that was kept under a key, or else computes and keeps it.
func Remember[T any](m *Memory, kind, key string, compute func() (T, error)) (T, error) {
	if kept, found := m.slots[kind]; found && kept.key == key {
		return kept.value.(T), nil
	}
	value, err := compute()
	if err != nil {
		return value, err
	}
	if m.slots == nil {
		m.slots = map[string]slot{}
	}
	m.slots[kind] = slot{key, value}
	return value, nil
}
