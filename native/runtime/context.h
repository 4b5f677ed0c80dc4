// The resources of one solve: threads, a memory budget, and the caller's chance to stop it.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <thread>

#include "runtime/kernels.h"
#include "runtime/problem.h"

namespace tropical {

class Context {
 public:
  // Starting and joining a thread costs about a fifth of this many nanoseconds.
  static constexpr double kWorkPerThread = 400000;

  // `keepGoing` is called on the constructing thread only.
  Context(const Kernels& kernels, int threads, double workPerThread, double maxBytes, std::function<bool()> keepGoing);

  // For one of `shares` jobs that run side by side within `parent`. The thread that runs the job constructs it.
  Context(Context& parent, int shares);

  // Throws once the caller has asked to stop. Any thread may call it.
  void poll();
  // Throws, and takes nothing, when the budget cannot cover `bytes`.
  void reserve(double bytes);
  void release(double bytes) { usedBytes_ -= bytes; }

  // How many threads are worth starting for about `work` nanoseconds.
  int threadsFor(double work) const;
  // Calls task(index) for every index below `count`, in any order.
  void parallelFor(Stage stage, int count, double work, const std::function<void(int)>& task);

  const Kernels& kernels;
  Statistics statistics;

 private:
  const int threads_;
  const double workPerThread_;
  const double maxBytes_;
  const std::function<bool()> keepGoing_;
  const std::thread::id owner_ = std::this_thread::get_id();
  std::chrono::steady_clock::time_point nextPoll_ = std::chrono::steady_clock::now();
  std::atomic<bool> stopped_{false};
  double usedBytes_ = 0;
};

// A share of the budget, given back on destruction.
class Reservation {
 public:
  explicit Reservation(Context& context, double bytes = 0) : context_(context) { grow(bytes); }
  Reservation(const Reservation&) = delete;
  Reservation& operator=(const Reservation&) = delete;
  ~Reservation() { context_.release(bytes_); }

  void grow(double bytes) {
    context_.reserve(bytes);
    bytes_ += bytes;
  }

 private:
  Context& context_;
  double bytes_ = 0;
};

}  // namespace tropical
