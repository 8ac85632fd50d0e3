// Package lists has the loops over slices that the standard library lacks.
package lists

import "slices"

// Map returns what convert makes of each item. The result is never nil.
func Map[From, To any](items []From, convert func(From) To) []To {
	results := make([]To, len(items))
	for i, item := range items {
		results[i] = convert(item)
	}
	return results
}

// Filter returns a new list of the items that pass a test, or nil if none does.
func Filter[T any](items []T, test func(T) bool) (kept []T) {
	for _, item := range items {
		if test(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// First returns the first item that passes a test, or the zero value.
func First[T any](items []T, test func(T) bool) (none T) {
	for _, item := range items {
		if test(item) {
			return item
		}
	}
	return none
}

// Without is Filter for the items that fail a test.
func Without[T any](items []T, test func(T) bool) []T {
	return Filter(items, func(item T) bool { return !test(item) })
}

// Count returns how many items pass a test.
func Count[T any](items []T, test func(T) bool) (n int) {
	for _, item := range items {
		if test(item) {
			n++
		}
	}
	return n
}

// OneIf counts one condition. It compiles to no branch, so hot loops use it in place of one.
func OneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// FlatMap joins the lists that the items give. The result is nil if they are all empty.
func FlatMap[From, To any](items []From, expand func(From) []To) []To {
	return slices.Concat(Map(items, expand)...)
}

// Sum adds up a value of the items, in their order.
func Sum[T any, N int | float64](items []T, value func(T) N) (sum N) {
	for _, item := range items {
		sum += value(item)
	}
	return sum
}

// Times returns the items for 0 to n−1.
func Times[T any](n int, item func(i int) T) []T {
	items := make([]T, n)
	for i := range items {
		items[i] = item(i)
	}
	return items
}

// Sequence returns 0 to n−1.
func Sequence(n int) []int { return Times(n, func(i int) int { return i }) }

// Places returns those of 0 to n−1 that pass a test, or nil if none does.
func Places(n int, test func(i int) bool) []int { return Filter(Sequence(n), test) }

// Group gathers the items that have the same key, in the order in which the keys first come.
func Group[T any, K comparable](items []T, key func(T) K) (groups [][]T) {
	var keys Numbering[K]
	for _, item := range items {
		place := keys.Number(key(item))
		if place == len(groups) {
			groups = append(groups, nil)
		}
		groups[place] = append(groups[place], item)
	}
	return groups
}

// Numbering numbers keys from 0, as they first come. Its zero value is ready to use.
type Numbering[K comparable] struct {
	Keys    []K // by number
	numbers map[K]int
}

// Number returns a key's number, which is the next one if the key is new.
func (n *Numbering[K]) Number(key K) int {
	if n.numbers == nil {
		n.numbers = map[K]int{}
	}
	number, known := n.numbers[key]
	if !known {
		number = len(n.Keys)
		n.numbers[key], n.Keys = number, append(n.Keys, key)
	}
	return number
}

// Pick returns the items in the given places. A nil list stays nil.
func Pick[T any](items []T, places []int) []T {
	if items == nil {
		return nil
	}
	return Map(places, func(place int) T { return items[place] })
}
