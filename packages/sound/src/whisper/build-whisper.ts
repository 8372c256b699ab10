import { appendFile, mkdir, rename, rm } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { type Hooks, IsoglotError } from "@isoglot/model";
import { findProgram, runProgram } from "@isoglot/platform/programs";

export const WHISPER_PROGRAM = process.platform === "win32" ? "whisper-cli.exe" : "whisper-cli";

/** Each compiler takes up to a gigabyte. */
const MOST_JOBS = 4;

/** One program with nothing beside it, so that the pack's folder can move. */
const OPTIONS = [
  "-DCMAKE_BUILD_TYPE=Release",
  "-DBUILD_SHARED_LIBS=OFF",
  "-DWHISPER_BUILD_TESTS=OFF",
  "-DWHISPER_ALL_WARNINGS=OFF",
  "-DGGML_CCACHE=OFF",
  "-DGGML_METAL_EMBED_LIBRARY=ON",
  // Faster matrix products for the 16-bit weights that converted models have.
  "-DGGML_LLAMAFILE=ON",
  // Of use to some quantised models only.
  "-DGGML_CPU_REPACK=OFF",
];

/** Much of the compiler's time would go on code that is switched off, or that only reads arguments and files. */
const SHORTER_BUILD = `
get_target_property(cpu_sources ggml-cpu SOURCES)
list(FILTER cpu_sources EXCLUDE REGEX "/repack[.]cpp$")
set_target_properties(ggml-cpu PROPERTIES SOURCES "\${cpu_sources}")
if(NOT MSVC)
  target_compile_options(common PRIVATE -O0)
  target_compile_options(whisper-cli PRIVATE -O0)
  target_compile_options(ggml PRIVATE -O0)
  target_compile_options(ggml-base PRIVATE -O1)
endif()
`;

/** The tools that building whisper.cpp needs and this machine lacks. */
export function missingBuildTools(): string[] {
  // On Windows CMake finds Visual Studio without the PATH.
  const hasCompiler = process.platform === "win32" || findProgram(process.env.CXX ?? "c++", "g++", "clang++");
  return [...(findProgram("cmake") ? [] : ["CMake"]), ...(hasCompiler ? [] : ["a C++ compiler"])];
}

function requireBuildTools(): void {
  const missing = missingBuildTools();
  if (missing.length === 0) return;
  const cause = `Listening needs whisper.cpp, and building it needs ${missing.join(" and ")}`;
  throw new IsoglotError("tool-missing", {
    message:
      `${cause} (\`apt install cmake build-essential\`). Or put whisper-cli on the PATH (\`brew install whisper-cpp\`), ` +
      "or name a transcription server with --transcription-url.",
    remedy: { cause: `${cause}.`, fixes: [{ kind: "operator" }] },
  });
}

/** Builds `whisper-cli` from the source that was unpacked into `folder`, and leaves only the program. */
export async function buildWhisper(folder: string, { signal, onProgress }: Hooks): Promise<void> {
  requireBuildTools();
  const source = join(folder, "cpp", "whisper.cpp");
  const [build, output] = [join(source, "build"), join(source, "output")];
  await mkdir(output);
  await appendFile(join(source, "CMakeLists.txt"), SHORTER_BUILD);
  const placed = `-DCMAKE_RUNTIME_OUTPUT_DIRECTORY_RELEASE=${output}`;
  await runProgram("cmake", ["-S", source, "-B", build, ...OPTIONS, placed], { signal });

  const jobs = process.env.CMAKE_BUILD_PARALLEL_LEVEL || String(Math.min(availableParallelism(), MOST_JOBS));
  const onStdout = (chunk: Buffer) => {
    const percent = /\[ *(\d+)%\]/.exec(chunk.toString())?.[1];
    if (percent)
      onProgress?.({ stage: "download", detail: "whisper (compiling)", done: +percent, total: 100 });
  };
  const target = ["--config", "Release", "--target", "whisper-cli", "--parallel", jobs];
  await runProgram("cmake", ["--build", build, ...target], { signal, onStdout });

  await rename(join(output, WHISPER_PROGRAM), join(folder, WHISPER_PROGRAM));
  await rename(join(source, "LICENSE"), join(folder, "LICENSE"));
  await rm(join(folder, "cpp"), { recursive: true });
}
