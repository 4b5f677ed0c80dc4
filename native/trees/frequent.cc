// A few trees propose the clades. One pass weighs those, and adds the weight of any other clade to a bucket by its key.
// If no bucket comes to half of the weight, no clade was missed. Otherwise the clades of such buckets join the list.
#include "trees/frequent.h"

#include <algorithm>
#include <numeric>

#include "trees/clade_walker.h"

namespace tropical {
namespace {

constexpr size_t kBucketsPerTaxon = 16;
// A clade of half of the trees is in so many of so many, but for a chance of 1 in 20,000.
constexpr size_t kProposers = 32, kLeastProposals = 6;
constexpr int kMostShares = 8;
constexpr double kBytesPerClade = 60;

class Counter {
 public:
  Counter(const CladeProblem& problem, Context& context)
      : problem_(problem),
        context_(context),
        trees_(problem.forest.trees),
        taxa_(problem.forest.taxa),
        buckets_(size_t{2} << floorLog2(static_cast<int>(kBucketsPerTaxon * taxa_ - 1))),
        shares_(std::min(kMostShares, context.threadsFor(walkingWork(problem, trees_)))),
        reservation_(context, (5.0 + 8 * shares_) * static_cast<double>(buckets_)),
        list_(problem),
        first_(buckets_, 0),
        next_(taxa_, 0) {}

  FrequentClades count() {
    const double total = std::accumulate(problem_.forest.weights, problem_.forest.weights + trees_, 0.0);
    std::vector<size_t> proposers(std::min(trees_, kProposers));
    for (size_t k = 0; k < proposers.size(); k++) proposers[k] = k * trees_ / proposers.size();
    std::vector<uint8_t> isOpen(buckets_, 0);
    forEachNode(proposers, [&](size_t, const Node& node) {
      uint8_t& proposals = isOpen[bucketOf(node)];
      proposals += proposals < kProposers;
    });
    for (uint8_t& proposals : isOpen) proposals = proposals * kProposers >= kLeastProposals * proposers.size();
    for (;;) {
      propose(proposers, isOpen);
      const std::vector<double> weights = weigh();
      for (size_t bucket = 0; bucket < buckets_; bucket++) isOpen[bucket] = 2 * weights[bucket] >= total;
      list_.held.assign(weights.begin() + buckets_, weights.end());
      std::fill_n(list_.held.begin(), taxa_, total);
      if (std::count(isOpen.begin(), isOpen.end(), 1) == 0) return std::move(list_);
      proposers.resize(trees_);
      std::iota(proposers.begin(), proposers.end(), 0);
    }
  }

 private:
  size_t bucketOf(const Node& node) const { return node.key[0] & (buckets_ - 1); }

  // The clade's number, or 0.
  int find(const Node& node) const {
    const auto matches = [&](int clade) {
      uint64_t one[2], other[2];
      std::memcpy(one, node.key.data(), sizeof one);
      std::memcpy(other, &list_.keys[size_t{kKeyLanes} * clade], sizeof other);
      return ((one[0] ^ other[0]) | (one[1] ^ other[1])) == 0;
    };
    int clade = first_[bucketOf(node)];
    while (next_[clade] && !matches(clade)) clade = next_[clade];
    return clade * matches(clade);
  }

  template <typename Visit>
  void forEachNode(const std::vector<size_t>& trees, Visit visit) {
    Walker walker(problem_);
    for (size_t at = 0; at < trees.size(); at++) {
      if (at % 16 == 15) context_.poll();
      const size_t tree = trees[at];
      for (int k = 0, count = walker.load(tree); k < count; k++) visit(tree, walker.node(k));
    }
  }

  void propose(const std::vector<size_t>& trees, const std::vector<uint8_t>& isOpen) {
    forEachNode(trees, [&](size_t tree, const Node& node) {
      if (!isOpen[bucketOf(node)] || find(node)) return;
      reservation_.grow(kBytesPerClade + 8 * shares_);
      const auto [first, last] = node.range;
      int* link = &first_[bucketOf(node)];
      while (*link) link = &next_[*link];
      *link = list_.add(node.key.data(), tree * taxa_ + first, last + 1 - first);
      next_.push_back(0);
    });
  }

  // By bucket, and then by clade.
  std::vector<double> weigh() {
    const size_t size = buckets_ + next_.size();
    std::vector<double> weights(shares_ * size, 0);
    walkTrees(problem_, 0, trees_, shares_, context_, [&](int share, size_t tree, const Walker& walker, int count) {
      double* own = weights.data() + share * size;
      const double weight = problem_.forest.weights[tree];
      for (int k = 0; k < count; k++) {
        const Node node = walker.node(k);
        const size_t clade = find(node), bucket = bucketOf(node);
        own[bucket + (clade != 0) * (buckets_ + clade - bucket)] += weight;
      }
    });
    for (int share = 1; share < shares_; share++) {
      for (size_t at = 0; at < size; at++) weights[at] += weights[share * size + at];
    }
    weights.resize(size);
    list_.passes++;
    return weights;
  }

  const CladeProblem& problem_;
  Context& context_;
  const size_t trees_, taxa_, buckets_;
  const int shares_;
  Reservation reservation_;
  FrequentClades list_;
  std::vector<int> first_, next_;  // the clades of a bucket; 0, which is a taxon's number, ends them
};

}  // namespace

FrequentClades countFrequent(const CladeProblem& problem, Context& context) {
  return Counter(problem, context).count();
}

}  // namespace tropical
