// Package digest names a value by all that it holds.
package digest

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"reflect"
	"unsafe"
)

// Of returns the SHA-256 of a value, in hexadecimal. It follows pointers, and takes in every field, exported
// or not, that lacks the tag digest:"-". So a field that is added later cannot be forgotten. It panics at
// what it cannot see into, such as a function or a map. The result holds only for one build of the program.
func Of[T any](value T) string {
	hash := sha256.New()
	w := writer{bufio.NewWriter(hash)}
	w.value(reflect.ValueOf(&value))
	_ = w.Flush() // a hash cannot fail
	return hex.EncodeToString(hash.Sum(nil))
}

type writer struct{ *bufio.Writer }

func (w writer) number(n uint64) {
	_, _ = w.Write(binary.LittleEndian.AppendUint64(w.AvailableBuffer(), n))
}

func (w writer) text(s string) {
	w.number(uint64(len(s)))
	_, _ = w.WriteString(s)
}

func (w writer) value(v reflect.Value) {
	switch kind := v.Kind(); {
	case v.CanInt():
		w.number(uint64(v.Int()))
	case v.CanUint():
		w.number(v.Uint())
	case v.CanFloat():
		w.number(math.Float64bits(v.Float()))
	case kind == reflect.Bool:
		w.text(fmt.Sprint(v.Bool()))
	case kind == reflect.String:
		w.text(v.String())
	case kind == reflect.Slice || kind == reflect.Array:
		w.list(v)
	case (kind == reflect.Pointer || kind == reflect.Interface) && v.IsNil():
		w.text("")
	case kind == reflect.Pointer || kind == reflect.Interface:
		w.text(v.Elem().Type().String())
		w.value(v.Elem())
	case kind == reflect.Struct:
		for i := range v.NumField() {
			if v.Type().Field(i).Tag.Get("digest") != "-" {
				w.value(v.Field(i))
			}
		}
	default:
		panic("a value of the type " + v.Type().String() + " has no digest")
	}
}

// list takes a slice of plain numbers in one piece, since a nation's blocks would otherwise take seconds.
func (w writer) list(v reflect.Value) {
	w.number(uint64(v.Len()))
	if item := v.Type().Elem(); v.Kind() == reflect.Slice && v.Len() > 0 && isPlain(item) {
		_, _ = w.Write(unsafe.Slice((*byte)(v.UnsafePointer()), v.Len()*int(item.Size())))
		return
	}
	for i := range v.Len() {
		w.value(v.Index(i))
	}
}

// isPlain reports whether a type's bytes are all numbers, with no pointers or padding.
func isPlain(t reflect.Type) bool {
	return t.Kind() == reflect.Int || t.Kind() != reflect.Pointer && t.Kind() != reflect.Interface &&
		binary.Size(reflect.Zero(t).Interface()) == int(t.Size())
}
