package wire

import (
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

var engines = map[sdk.Engine]pb.Engine{sdk.EngineNative: pb.Engine_ENGINE_NATIVE, sdk.EnginePortable: pb.Engine_ENGINE_PORTABLE}

// EncodeEngine writes the choice of an engine.
func EncodeEngine(engine sdk.Engine) pb.Engine { return engines[engine] }

// DecodeEngine reads what [EncodeEngine] wrote.
func DecodeEngine(engine pb.Engine) sdk.Engine { return keyOf(engines, engine) }

// EncodeStart writes all of env but its input and output.
func EncodeStart(program *pb.Program, env sdk.Env) *pb.Start {
	return &pb.Start{Program: program, Args: encodeArgs(env.Args), Engine: EncodeEngine(env.Engine), Limits: encodeLimits(env.Limits)}
}

// DecodeEnv reads what [EncodeStart] wrote, less the program.
func DecodeEnv(start *pb.Start) sdk.Env {
	return sdk.Env{Args: decodeArgs(start.GetArgs()), Engine: DecodeEngine(start.GetEngine()), Limits: decodeLimits(start.GetLimits())}
}

// EncodeRerun writes the arguments and limits of env.
func EncodeRerun(env sdk.Env) *pb.Rerun {
	return &pb.Rerun{Args: encodeArgs(env.Args), Limits: encodeLimits(env.Limits)}
}

// DecodeRerun reads what [EncodeRerun] wrote.
func DecodeRerun(rerun *pb.Rerun) sdk.Env {
	return sdk.Env{Args: decodeArgs(rerun.GetArgs()), Limits: decodeLimits(rerun.GetLimits())}
}

func encodeArgs(args []string) [][]byte {
	return mapSlice(args, func(arg string) []byte { return []byte(arg) })
}

func decodeArgs(args [][]byte) []string {
	return mapSlice(args, func(arg []byte) string { return string(arg) })
}

func encodeLimits(limits sdk.Limits) *pb.Limits {
	return &pb.Limits{MaxSteps: limits.MaxSteps, MaxOutput: limits.MaxOutput, MaxMemory: limits.MemoryBudget()}
}

func decodeLimits(limits *pb.Limits) sdk.Limits {
	return sdk.Limits{MaxSteps: limits.GetMaxSteps(), MaxOutput: limits.GetMaxOutput(), MaxMemory: limits.GetMaxMemory()}
}
