package engine

import (
	"errors"

	"trellis/engine/internal/fault"
)

// An InputError says why a problem cannot be priced, and what to do about it.
type InputError struct {
	Field   string // the key of the vocabulary at fault, such as "steps"
	Message string // its value, what is wrong, and the remedy
}

func (e *InputError) Error() string { return e.Field + ": " + e.Message }

// public turns a refusal into an [*InputError], and leaves any other error as it is.
func public(err error) error {
	if refusal, ok := errors.AsType[*fault.Refusal](err); ok {
		return (*InputError)(refusal)
	}
	return err
}

func refuse(field string, message ...string) error { return public(fault.Refuse(field, message...)) }
