// Package kernel holds the loops in which a rollback spends its time.
package kernel

// Slack is how many elements past its inputs a kernel may read and overwrite.
const Slack = 0

// Expect replaces v[j], for j < n, with the sum of w[k]·v[j+k].
// It takes two or three weights.
func Expect(v []float64, n int, w []float64) {
	if len(w) == 2 {
		for j := range n {
			v[j] = w[0]*v[j] + w[1]*v[j+1]
		}
		return
	}
	for j := range n {
		v[j] = w[0]*v[j] + w[1]*v[j+1] + w[2]*v[j+2]
	}
}
