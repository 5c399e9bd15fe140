// Package hugepage asks the system to back memory with large pages.
//
// The first touch of each small page is a fault, which in a virtual machine can cost 20 µs. That is then
// most of the time that it takes to start, to compile a large program or to fill an array. All here is
// only advice: where the system does not take it, nothing changes.
//
// The package imports little, so that package early can run before the others.
package hugepage

import "unsafe"

// Bytes is the size of a large page.
const Bytes = 2 << 20

// Make is make. If the elements are many, they get large pages of their own.
func Make[E ~uint8 | ~uint16 | ~uint32 | ~int32 | ~int64](count int) []E {
	var element E
	size := int(unsafe.Sizeof(element))
	if count*size < Bytes/8 {
		return make([]E, count)
	}
	pages := (count*size + Bytes - 1) / Bytes
	room := make([]E, (pages+1)*Bytes/size)
	start := uintptr(unsafe.Pointer(&room[0]))
	skipped := -start % Bytes
	prefer(start+skipped, uintptr(pages*Bytes))
	return room[int(skipped)/size:][:count:count]
}

var anchor *byte

// AdviseYoungHeap asks for large pages where the heap of a process that has just begun will grow.
func AdviseYoungHeap() {
	const step = 2 * Bytes // Go maps its heap this much at a time.
	anchor = new(byte)
	here := uintptr(unsafe.Pointer(anchor))
	prefer(here&^(step-1), step)
	collapse(here&^(Bytes-1), Bytes)
}
