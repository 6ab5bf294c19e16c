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
	// A palette makes the file a third of the size: from clear to blue, then on to white.
	const shades = 7
	var palette color.Palette
	for i := range 2*shades + 1 {
		mix := func(blue int) uint8 { return uint8(blue + (255-blue)*max(i-shades, 0)/shades) }
		palette = append(palette, color.NRGBA{
			R: mix(0x0b), G: mix(0x63), B: mix(0xc5), A: uint8(255 * min(i, shades) / shades),
		})
	}
	picture := image.NewPaletted(image.Rect(0, 0, size, size), palette)
	for row := range size {
		for column := range size {
			x, y := (float64(column)+0.5)/pixels-0.5, (float64(row)+0.5)/pixels-0.5
			white := cover(logoDistance(x/scale, y/scale) * scale)
			alpha := 1.0
			if !maskable {
				alpha = cover(math.Hypot(max(math.Abs(x)-0.5+corner, 0), max(math.Abs(y)-0.5+corner, 0)) - corner)
			}
			picture.SetColorIndex(column, row, uint8(math.Round(shades*(alpha+white))))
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
