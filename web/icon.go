package web

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
)

// icon draws the logo, a node and its three branches, as a PNG. A maskable one
// fills its square and keeps the logo inside the circle that every mask spares.
func icon(size int, maskable bool) []byte {
	scale, corner := 0.8, 0.2
	if maskable {
		scale, corner = 0.64, 0
	}
	pixels := float64(size)
	// cover is how much of a pixel lies inside an edge at a signed distance.
	cover := func(distance float64) float64 { return min(max(0.5-distance*pixels, 0), 1) }
	picture := image.NewNRGBA(image.Rect(0, 0, size, size))
	for row := range size {
		for column := range size {
			x, y := (float64(column)+0.5)/pixels-0.5, (float64(row)+0.5)/pixels-0.5
			white := cover(logoDistance(x/scale, y/scale) * scale)
			mix := func(blue float64) uint8 { return uint8(blue + (255-blue)*white) }
			alpha := 1.0
			if !maskable {
				alpha = cover(math.Hypot(max(math.Abs(x)-0.5+corner, 0), max(math.Abs(y)-0.5+corner, 0)) - corner)
			}
			picture.SetNRGBA(column, row, color.NRGBA{R: mix(0x0b), G: mix(0x63), B: mix(0xc5), A: uint8(255 * alpha)})
		}
	}
	var out bytes.Buffer
	_ = png.Encode(&out, picture) // writing to memory cannot fail
	return out.Bytes()
}

// logoDistance is how far a point is outside the logo, which fits a unit square about the origin.
func logoDistance(x, y float64) float64 {
	const run, node, stroke = 0.62, 0.11, 0.03
	x += run / 2
	distance := math.Hypot(x, y) - node
	for _, rise := range []float64{-0.33, 0, 0.33} {
		along := min(max((x*run+y*rise)/(run*run+rise*rise), 0), 1)
		distance = min(distance, math.Hypot(x-run, y-rise)-node, math.Hypot(x-along*run, y-along*rise)-stroke)
	}
	return distance
}
