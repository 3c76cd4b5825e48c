#include "tool/project/Workers.h"
#include "rewriters/Analyze.h"
#include "llvm/Support/CrashRecoveryContext.h"
#include "llvm/Support/raw_ostream.h"
#include "llvm/Support/thread.h"
#include <atomic>
#include <csignal>
#include <mutex>

namespace clang::unrecurse::tool {

namespace {

class Progress {
public:
  Progress(StringRef Activity, size_t Total)
      : Activity(Activity), Total(Total),
        Shown(Total > 1 && llvm::errs().is_displayed()) {
    show();
  }
  ~Progress() {
    if (Shown)
      llvm::errs() << ClearLine;
  }

  void advance() {
    std::scoped_lock Guard(Lock);
    ++Done;
    show();
  }

private:
  static constexpr StringRef ClearLine = "\r\x1b[K";

  void show() const {
    if (Shown)
      llvm::errs() << ClearLine << '[' << Done << '/' << Total << "] "
                   << Activity;
  }

  StringRef Activity;
  size_t Total;
  bool Shown;
  size_t Done = 0;
  std::mutex Lock;
};

/// Gives this thread's signal handlers room to run when its stack is full.
class SignalStack {
public:
  SignalStack() {
    stack_t Stack = {.ss_sp = Room.data(), .ss_size = Room.size()};
    sigaltstack(&Stack, nullptr);
  }
  ~SignalStack() {
    stack_t None = {.ss_flags = SS_DISABLE};
    sigaltstack(&None, nullptr);
  }

private:
  std::vector<char> Room = std::vector<char>(size_t{128} << 10);
};

} // namespace

static void recoverFromCrashes() {
  llvm::CrashRecoveryContext::Enable();
  // LLVM's handler would otherwise need the very stack that has overflowed.
  struct sigaction Handler = {};
  sigaction(SIGSEGV, nullptr, &Handler);
  Handler.sa_flags |= SA_ONSTACK;
  sigaction(SIGSEGV, &Handler, nullptr);
}

std::vector<size_t> runJobs(size_t Count, unsigned Threads, StringRef Activity,
                            llvm::function_ref<void(size_t)> Job) {
  // Under a debugger, or for a stack trace, a crash must not be caught.
  if (!std::getenv("UNRECURSE_LET_CRASH"))
    recoverFromCrashes();
  Progress Meter(Activity, Count);
  std::atomic<size_t> Next = 0;
  std::vector<char> Survived(Count);
  auto Work = [&] {
    SignalStack ForOverflow;
    for (size_t Index = Next++; Index < Count; Index = Next++) {
      Survived[Index] =
          llvm::CrashRecoveryContext().RunSafely([&] { Job(Index); });
      Meter.advance();
    }
  };
  std::vector<llvm::thread> Pool;
  while (Pool.size() < std::min<size_t>(Threads, Count))
    Pool.emplace_back(std::optional(AnalysisStackSize), Work);
  for (llvm::thread &Worker : Pool)
    Worker.join();
  llvm::CrashRecoveryContext::Disable();
  std::vector<size_t> Crashed;
  for (size_t Index = 0; Index < Count; ++Index)
    if (!Survived[Index])
      Crashed.push_back(Index);
  return Crashed;
}

} // namespace clang::unrecurse::tool
