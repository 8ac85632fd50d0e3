package unitbound

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/seatbound/seatbound/internal/parallel"
)

// descent is L-BFGS within a box, which gonum's is not. Variables that press on a
// side are held there, and each step is projected back into the box.
type descent struct {
	// objective returns the value at x, and writes its gradient.
	objective func(x, gradient []float64) (float64, error)
	// clamp moves x into the box. Like hold, it takes the part of each vector from a place on.
	clamp func(x []float64, from int)
	// hold zeroes v wherever x is on a side that the gradient presses it against.
	hold func(v, x, gradient []float64, from int)

	x, gradient []float64
	value       float64
	stride      float64 // the scale of the inverse Hessian

	direction, next, nextGradient []float64
	// steps and changes are a ring of the latest moves of x and of the gradient.
	steps, changes [][]float64
	curvature      []float64
	stored, newest int
}

func (d *descent) prepare(x []float64, memory int) {
	vector := func() []float64 { return make([]float64, len(x)) }
	d.x, d.gradient = x, vector()
	d.direction, d.next, d.nextGradient = vector(), vector(), vector()
	d.curvature = make([]float64, memory)
	for range memory {
		d.steps, d.changes = append(d.steps, vector()), append(d.changes, vector())
	}
}

// run goes on from x with no memory, since the objective may have changed. It
// stops after so many evaluations, or when no step helps.
func (d *descent) run(ctx context.Context, evaluations int) (err error) {
	const (
		sufficient = 1e-4 // Armijo's fraction of the gain that the gradient promises
		shortest   = 1e-6
	)
	d.stored = 0
	d.value, err = d.objective(d.x, d.gradient)
	length := 1.0
	for ; evaluations > 0 && err == nil; evaluations-- {
		if length == 1 {
			d.aim(ctx)
		}
		promised := d.inParts(ctx, func(from, to int) float64 {
			x, next, gradient := d.x[from:to], d.next[from:to], d.gradient[from:to]
			d.clamp(floats.AddScaledTo(next, x, -length, d.direction[from:to]), from)
			return floats.Dot(gradient, x) - floats.Dot(gradient, next)
		})
		var value float64
		value, err = d.objective(d.next, d.nextGradient)
		switch {
		case promised > 0 && value < d.value-sufficient*promised:
			d.accept(ctx, value)
			length = 1
		case length > shortest:
			length /= 4
		case d.stored > 0:
			d.stored, length = 0, 1
		default:
			return ctx.Err()
		}
	}
	return err
}

// inParts adds up work on the parts of the vectors, in order. A part is small enough to stay in the cache.
func (d *descent) inParts(ctx context.Context, work func(from, to int) float64) float64 {
	const size = 1 << 13
	sums := make([]float64, (len(d.x)+size-1)/size)
	_ = parallel.For(ctx, len(sums), func(i int) error { // if it is cancelled, so is the next evaluation
		sums[i] = work(i*size, min((i+1)*size, len(d.x)))
		return nil
	})
	return floats.Sum(sums)
}

// aim is the two-loop recursion, on the variables that are free to move. Each pass over
// the direction makes one change to it, and takes the product that the next change needs.
func (d *descent) aim(ctx context.Context) {
	hold := func(q []float64, from, to int) { d.hold(q, d.x[from:to], d.gradient[from:to], from) }
	change := func(q []float64, from, to int) {
		copy(q, d.gradient[from:to])
		hold(q, from, to)
	}
	pass := func(with []float64, scale float64) float64 {
		return d.inParts(ctx, func(from, to int) float64 {
			q := d.direction[from:to]
			change(q, from, to)
			if scale != 1 {
				floats.Scale(scale, q)
			}
			if with == nil {
				hold(q, from, to)
				return 0
			}
			return floats.Dot(with[from:to], q)
		})
	}
	adding := func(times float64, vector []float64) func([]float64, int, int) {
		return func(q []float64, from, to int) { floats.AddScaled(q, times, vector[from:to]) }
	}
	memory, weights, scale := len(d.steps), make([]float64, d.stored), d.stride
	for age := range d.stored {
		i := (d.newest - age + memory) % memory
		weights[age] = pass(d.steps[i], 1) / d.curvature[i]
		change = adding(-weights[age], d.changes[i])
	}
	for age := d.stored - 1; age >= 0; age-- {
		i := (d.newest - age + memory) % memory
		change, scale = adding(weights[age]-pass(d.changes[i], scale)/d.curvature[i], d.steps[i]), 1
	}
	pass(nil, scale)
}

func (d *descent) accept(ctx context.Context, value float64) {
	i := (d.newest + 1) % len(d.steps)
	curvature := d.inParts(ctx, func(from, to int) float64 {
		step := floats.SubTo(d.steps[i][from:to], d.next[from:to], d.x[from:to])
		change := floats.SubTo(d.changes[i][from:to], d.nextGradient[from:to], d.gradient[from:to])
		d.hold(change, d.next[from:to], d.nextGradient[from:to], from)
		return floats.Dot(step, change)
	})
	size := d.inParts(ctx, func(from, to int) float64 {
		return floats.Dot(d.changes[i][from:to], d.changes[i][from:to])
	})
	d.x, d.next = d.next, d.x
	d.gradient, d.nextGradient = d.nextGradient, d.gradient
	d.value = value

	stride := curvature / size
	if !(stride > 0) || math.IsInf(stride, 0) {
		d.stored = min(d.stored, len(d.steps)-1) // the oldest pair has been overwritten
		return
	}
	d.curvature[i], d.stride = curvature, stride
	d.newest, d.stored = i, min(d.stored+1, len(d.steps))
}
