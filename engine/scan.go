package engine

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"trellis/engine/internal/numeric"
)

// An exotic's implied volatility is looked for from scanFrom to maxVol.
const scanFrom, scanPoints = 0.001, 41

// scan finds every root of a price that may rise and fall with the volatility.
func (s *search) scan() ([]float64, error) {
	s.pace = 0.04
	var points []numeric.Point
	var refused error
	for i := range scanPoints {
		vol := min(scanFrom*math.Pow(maxVol/scanFrom, float64(i)/(scanPoints-1)), maxVol)
		if miss, err := s.miss(vol); err == nil {
			points = append(points, numeric.Point{X: vol, Y: miss})
		} else if refused = err; !isRefusal(err) {
			return nil, err
		}
	}
	if points == nil {
		return nil, refused
	}
	fits := slices.DeleteFunc(slices.Clone(points), func(p numeric.Point) bool { return math.Abs(p.Y) > 1e-10*s.premium+1e-13*s.problem.Market.Spot })
	if len(fits) > 1 {
		return nil, refuse("premium", "%s is fitted by many volatilities, such as %.3g%% and %.3g%%, since the price does not depend on it there; use a contract whose outcome is less certain",
			plain(s.premium), 100*fits[0].X, 100*fits[len(fits)-1].X)
	}
	points, err := s.addTurn(points)
	var vols []float64
	for i := 1; i < len(points) && err == nil; i++ {
		if (points[i-1].Y > 0) != (points[i].Y > 0) {
			var vol float64
			vol, err = s.narrow(points[i-1], points[i])
			vols = append(vols, vol)
		}
	}
	if err != nil {
		return nil, err
	} else if vols == nil {
		best := slices.MinFunc(points, nearer)
		return nil, &shortfall{fmt.Sprintf("%s is beyond the bound of %s, which is the nearest the price comes, at a volatility of %.4g%%",
			apart(s.premium, s.premium), apart(s.premium+best.Y, s.premium), 100*best.X)}
	}
	return vols, nil
}

func nearer(a, b numeric.Point) int { return cmp.Compare(math.Abs(a.Y), math.Abs(b.Y)) }

// addTurn looks closer where the price turns back just short of the premium,
// since two roots may hide between the points there.
func (s *search) addTurn(points []numeric.Point) ([]numeric.Point, error) {
	for range 12 {
		i := slices.Index(points, slices.MinFunc(points, nearer))
		if i == 0 || i == len(points)-1 || (points[i-1].Y > 0) != (points[i].Y > 0) || (points[i+1].Y > 0) != (points[i].Y > 0) {
			break
		}
		for _, at := range []int{i + 1, i} {
			vol := math.Sqrt(points[at-1].X * points[at].X)
			miss, err := s.miss(vol)
			if err != nil {
				return nil, err
			}
			points = slices.Insert(points, at, numeric.Point{X: vol, Y: miss})
		}
	}
	return points, nil
}
