// Package early asks for large pages before gRPC and protobuf fill the heap with their tables. A command
// imports it for that effect alone. Go initialises packages in the order of their paths as soon as their
// imports allow, so this one must import nothing more.
package early

import "github.com/esorun/esorun/internal/system/hugepage"

func init() { hugepage.AdviseYoungHeap() }
