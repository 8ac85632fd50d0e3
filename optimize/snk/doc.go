// Package snk solves the symmetric nonlinear knapsack problem
//
//	maximise or minimise  f(x₁) + … + f(xₙ)
//	subject to            (x₁ + … + xₙ)/n = mean,  min ≤ xᵢ ≤ max
//
// where f is antisymmetric about a point, convex on one side of it and concave
// on the other. [Prepare] does the work that depends on the curve and the
// bounds; after that, [Solver.Solve] takes constant time and allocates nothing.
// [SolveUnequal] handles items with bounds and weights of their own.
//
// The constant-time rule and the names of its cases are from Fravel, Hildebrand
// and Travis, "Continuous Equality Knapsack with Probit-Style Objectives", with
// the corrections set out in this module's docs/method.md.
//
// The package imports only the standard library.
package snk
