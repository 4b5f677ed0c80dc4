#include "runtime/context.h"

#include <algorithm>
#include <exception>
#include <mutex>
#include <system_error>

namespace tropical {

namespace {
constexpr std::chrono::milliseconds kPollInterval(10);
}  // namespace

Context::Context(const Kernels& kernels, int threads, double workPerThread, double maxBytes,
                 std::function<bool()> keepGoing)
    : kernels(kernels),
      threads_(threads),
      workPerThread_(workPerThread),
      maxBytes_(maxBytes),
      keepGoing_(std::move(keepGoing)) {}

Context::Context(Context& parent, int shares)
    : Context(parent.kernels, std::max(1, parent.threads_ / shares), parent.workPerThread_,
              (parent.maxBytes_ - parent.usedBytes_) / shares, [&parent] {
                parent.poll();
                return true;
              }) {}

void Context::poll() {
  if (!stopped_ && std::this_thread::get_id() == owner_) {
    const auto now = std::chrono::steady_clock::now();
    if (now >= nextPoll_) {
      nextPoll_ = now + kPollInterval;
      if (!keepGoing_()) stopped_ = true;
    }
  }
  if (stopped_) throw Failure("ABORTED", "the solve was stopped");
}

void Context::reserve(double bytes) {
  if (usedBytes_ + bytes > maxBytes_) throw Failure("MEMORY_LIMIT", std::to_string(usedBytes_ + bytes));
  usedBytes_ += bytes;
}

int Context::threadsFor(double work) const {
  return static_cast<int>(std::clamp(work / workPerThread_, 1.0, static_cast<double>(threads_)));
}

void Context::parallelFor(Stage stage, int count, double work, const std::function<void(int)>& task) {
  std::atomic<int> next{0};
  std::exception_ptr failure;
  std::mutex failureLock;
  const auto drain = [&] {
    try {
      for (int index = next++; index < count; index = next++) {
        if (index % 8 == 0 || work > 1e5 * count) poll();
        task(index);
      }
    } catch (...) {
      next = count;
      const std::lock_guard<std::mutex> guard(failureLock);
      if (!failure) failure = std::current_exception();
    }
  };
  const int wanted = std::min(count, threadsFor(work));
  std::vector<std::thread> helpers;
  helpers.reserve(wanted);
  try {
    for (int k = 1; k < wanted; k++) helpers.emplace_back(drain);
  } catch (const std::system_error&) {
    // The system has no thread to spare: those already running do the work.
  }
  statistics.threaded[static_cast<int>(stage)] += !helpers.empty();
  drain();
  for (std::thread& helper : helpers) helper.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace tropical
