package serve

import (
	"errors"
	"sync"

	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// loadWarnings gathers what [sdk.Program.Load] warns of, for a call that has no stream.
type loadWarnings struct {
	mutex    sync.Mutex
	gathered []*pb.Diagnostic
}

// add is an [sdk.Program.Warn].
func (w *loadWarnings) add(warning sdk.Diagnostic) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if len(w.gathered) < sdk.MaxDiagnostics {
		w.gathered = append(w.gathered, wire.EncodeDiagnostic(warning))
	}
}

func (w *loadWarnings) all() []*pb.Diagnostic {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.gathered
}

// warn is the [sdk.Program.Warn] of a run.
func (r *runStream) warn(warning sdk.Diagnostic) {
	_ = r.sendAfterPending(&pb.RunResponse{Message: &pb.RunResponse_Warning{Warning: wire.EncodeDiagnostic(warning)}}) // The stream keeps the error.
}

// vetFile is the [sdk.Program.VetFile] of a run. The host decides, since only it knows the other tests.
func (r *runStream) vetFile(path string) error {
	r.vetting.Lock()
	defer r.vetting.Unlock()
	request := &pb.FileRequest{Path: []byte(path)}
	if err := r.sendAfterPending(&pb.RunResponse{Message: &pb.RunResponse_FileRequest{FileRequest: request}}); err != nil {
		return err
	}
	select {
	case verdict := <-r.verdicts:
		if verdict.GetRefusal() != "" {
			return errors.New(verdict.GetRefusal())
		}
		return nil
	case <-r.ctx.Done():
		return r.ctx.Err()
	}
}

// attach makes a stream the current one, until detach is called. A session and a compiled program outlive
// their streams, so they reach the host through whichever they are serving.
func (s *service) attach(r *runStream) (detach func()) {
	s.current = r
	return func() { s.current = nil }
}

// warn is [runStream.warn] on the current stream.
func (s *service) warn(warning sdk.Diagnostic) {
	if s.current != nil {
		s.current.warn(warning)
	}
}

// vetFile is [runStream.vetFile] on the current stream.
func (s *service) vetFile(path string) error {
	if s.current == nil {
		return errors.New("no run is in progress")
	}
	return s.current.vetFile(path)
}
