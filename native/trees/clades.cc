#include "trees/clades.h"

#include <algorithm>
#include <cstring>

#include "runtime/buffer.h"
#include "trees/clade_walker.h"

namespace tropical {
namespace {

constexpr double kBytesPerClade = 140;
// The nodes of about this many leaves are found at once, on threads, and then numbered in order.
constexpr size_t kLeavesPerGroup = 1 << 17;
// A slot is fetched this many nodes before its turn, and its clade's key half as many.
constexpr int kAhead = 16;

class Lister {
 public:
  Lister(const CladeProblem& problem, int* cladeOf, uint16_t* begins, Context& context)
      : problem_(problem),
        cladeOf_(cladeOf),
        begins_(begins),
        context_(context),
        trees_(problem.forest.trees),
        taxa_(problem.forest.taxa),
        reservation_(context),
        list_(problem) {}

  CladeList list() {
    const size_t group = std::min(trees_, kLeavesPerGroup / taxa_);
    const Buffer<Node> nodes(context_, group * taxa_);
    std::vector<int> counts(group);
    for (size_t from = 0; from < trees_; from += group) {
      const size_t to = std::min(trees_, from + group);
      const int shares = context_.threadsFor(walkingWork(problem_, to - from));
      walkTrees(problem_, from, to, shares, context_, [&](int, size_t tree, const Walker& walker, int count) {
        Node* own = nodes.data() + (tree - from) * taxa_;
        for (int k = 0; k < count; k++) own[k] = walker.node(k);
        counts[tree - from] = count;
      });
      for (size_t tree = from; tree < to; tree++)
        addTree(tree, nodes.data() + (tree - from) * taxa_, counts[tree - from]);
    }
    return std::move(list_);
  }

 private:
  // Where the key is, or would go.
  int& slotOf(const int* key) {
    size_t at = key[0] & (slots_.size() - 1);
    while (slots_[at] && std::memcmp(&list_.keys[size_t{kKeyLanes} * slots_[at]], key, sizeof(Key)) != 0)
      at = (at + 1) & (slots_.size() - 1);
    return slots_[at];
  }

  // For the clades of one more tree.
  void makeRoom() {
    const size_t count = list_.sizes.size();
    size_t size = std::max<size_t>(slots_.size(), 1024);
    while (size < 4 * (count + taxa_)) size *= 2;
    if (size == slots_.size()) return;
    reservation_.grow(kBytesPerClade / 4 * static_cast<double>(size - slots_.size()));
    slots_.assign(size, 0);
    for (size_t clade = taxa_; clade < count; clade++) slotOf(&list_.keys[kKeyLanes * clade]) = static_cast<int>(clade);
  }

  void addTree(size_t tree, const Node* nodes, int count) {
    makeRoom();
    const auto firstSlot = [&](int k) { return &slots_[nodes[std::min(k, count - 1)].key[0] & (slots_.size() - 1)]; };
    for (int k = 0; k < count; k++) {
      prefetch(firstSlot(k + kAhead));
      prefetch(&list_.keys[size_t{kKeyLanes} * *firstSlot(k + kAhead / 2)]);
      const auto& [key, range] = nodes[k];
      int& slot = slotOf(key.data());
      if (!slot) slot = list_.add(key.data(), tree * taxa_ + range.first, range.last + 1 - range.first);
      *cladeOf_++ = slot;
      *begins_++ = range.first;
    }
    list_.offsets.push_back(list_.offsets.back() + count);
  }

  const CladeProblem& problem_;
  int* cladeOf_;
  uint16_t* begins_;
  Context& context_;
  const size_t trees_, taxa_;
  Reservation reservation_;

  std::vector<int> slots_;  // open addressing; 0, which is a taxon's number, marks a free slot
  CladeList list_;
};

}  // namespace

CladeList listClades(const CladeProblem& problem, int* cladeOf, uint16_t* begins, Context& context) {
  return Lister(problem, cladeOf, begins, context).list();
}

}  // namespace tropical
