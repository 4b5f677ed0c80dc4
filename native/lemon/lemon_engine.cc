#include "lemon/lemon_engine.h"

#include <numeric>

#include "simplex/optimal_set.h"
#include "simplex/transport.h"
#include "trees/median.h"

#if __has_include("vendor/lemon/network_simplex.h")
#define HAVE_LEMON
#define LEMON_ONLY_TEMPLATES
#include <lemon/network_simplex.h>
#include <lemon/static_graph.h>

#include "lemon/polled_amount.h"
#endif

namespace tropical::dense {
namespace {

// The graph, LEMON's own arrays and the profits.
constexpr double kBytesPerArc = 80;

double bytesFor(double sources, double sinks) {
  const double arcs = sources * sinks;
  if (arcs + 2 * (sources + sinks) > std::numeric_limits<int>::max()) {
    throw Failure("MEMORY_LIMIT", std::to_string(kBytesPerArc * arcs));
  }
  return kBytesPerArc * arcs;
}

#ifdef HAVE_LEMON
using Graph = lemon::StaticDigraph;

// Counts through the arcs of the complete bipartite graph, source by source.
struct ArcCursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = std::pair<int, int>;
  using difference_type = std::ptrdiff_t;
  using pointer = const value_type*;
  using reference = const value_type&;

  value_type ends;
  int firstSink, endSink;

  reference operator*() const { return ends; }
  bool operator==(const ArcCursor& other) const { return ends == other.ends; }
  bool operator!=(const ArcCursor& other) const { return ends != other.ends; }
  ArcCursor& operator++() {
    if (++ends.second < endSink) return *this;
    ends = {ends.first + 1, firstSink};
    return *this;
  }
};

struct Costs {
  const TransportProblem& problem;
  int64_t operator[](Graph::Arc arc) const {
    const size_t source = Graph::index(arc) / problem.sinks, sink = Graph::index(arc) % problem.sinks;
    PolledAmount::tick();
    return -static_cast<int64_t>(problem.profits[sink * problem.sources + source]);
  }
};

struct Supplies {
  const TransportProblem& problem;
  PolledAmount operator[](Graph::Node node) const {
    const int id = Graph::index(node);
    return static_cast<int64_t>(id < problem.sources ? problem.supply[id] : -problem.demand[id - problem.sources]);
  }
};

Plan runLemon(const TransportProblem& problem, std::vector<double>& shift, Context& context) {
  const int sources = problem.sources, nodes = sources + problem.sinks;
  PolledAmount::context = &context;
  Graph graph;
  graph.build(nodes, ArcCursor{{0, sources}, sources, nodes}, ArcCursor{{sources, sources}, sources, nodes});
  lemon::NetworkSimplex<Graph, PolledAmount, int64_t> simplex(graph);
  context.poll();
  simplex.costMap(Costs{problem}).supplyMap(Supplies{problem});
  const auto start = std::chrono::steady_clock::now();
  if (simplex.run() != simplex.OPTIMAL) throw Failure("NOT_OPTIMAL", "LEMON found no optimum");
  context.statistics.solveSeconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();

  Plan plan;
  for (int source = 0, arc = 0; source < sources; source++) {
    context.poll();
    shift.push_back(static_cast<double>(simplex.potential(graph.node(source)) - simplex.potential(graph.node(0))));
    for (int sink = 0; sink < problem.sinks; sink++) {
      const int64_t amount = simplex.flow(graph.arc(arc++)).value();
      if (amount == 0) continue;
      plan.push_back(
          {source, sink, problem.profits[static_cast<size_t>(sink) * sources + source], static_cast<double>(amount)});
    }
  }
  return plan;
}
#else
Plan runLemon(const TransportProblem&, std::vector<double>&, Context&) {
  throw Failure("ENGINE_UNAVAILABLE", "the addon was built without LEMON");
}
#endif

Solution solveReserved(const TransportProblem& problem, Context& context) {
  std::vector<double> shift;
  Solution solution;
  solution.plan = runLemon(problem, shift, context);
  const std::vector<double> demand(problem.demand, problem.demand + problem.sinks);
  solution.set = optimalSet(columnsOf(problem).data(), demand, solution.plan, shift, context);
  return solution;
}

}  // namespace

#ifdef HAVE_LEMON
const bool kAvailable = true;
#else
const bool kAvailable = false;
#endif

Solution solveTransport(const TransportProblem& problem, Context& context) {
  const Reservation reservation(context, bytesFor(problem.sources, problem.sinks));
  return solveReserved(problem, context);
}

Solution solveTrees(const TreeProblem& problem, Context& context) {
  const size_t trees = problem.trees, taxa = problem.taxa, pairs = taxa * (taxa - 1) / 2;
  const Reservation reservation(context, bytesFor(static_cast<double>(trees), static_cast<double>(pairs)));
  const TreeIndex index(problem, context);  // checks the orders, which the loop below trusts
  std::vector<double> profits, supply;
  for (profits.reserve(trees * pairs); profits.size() < trees * pairs; context.poll()) {
    profits.resize(profits.size() + pairs);
  }
  double totalWeight = 0;
  for (size_t tree = 0; tree < trees; tree++) {
    const Taxon* order = problem.order + tree * taxa;
    for (size_t first = 0; first < taxa; first++) {
      if (first % 64 == 0) context.poll();
      double height = 0;
      for (size_t last = first + 1; last < taxa; last++) {
        height = std::max(height, problem.heights[tree * (taxa - 1) + last - 1]);
        const size_t low = std::min(order[first], order[last]), high = std::max(order[first], order[last]);
        profits[(high * (high - 1) / 2 + low) * trees + tree] = height;
      }
    }
    supply.push_back(static_cast<double>(pairs) * problem.weights[tree]);
    totalWeight += problem.weights[tree];
  }
  const std::vector<double> demand(pairs, totalWeight);
  Solution solution =
      solveReserved({problem.trees, static_cast<int>(pairs), profits.data(), supply.data(), demand.data()}, context);
  solution.partition = {std::vector<Taxon>(taxa), std::vector<int>(taxa - 1, 0), {}};  // a star: one sink a pair
  std::iota(solution.partition.order.begin(), solution.partition.order.end(), Taxon{0});
  std::vector<int> sinkOfPair;
  for (size_t high = 1; high < taxa; high++) {
    for (size_t low = 0, apart = high; low < high; low++, apart--)
      sinkOfPair.push_back(static_cast<int>((apart - 1) * (2 * taxa - apart) / 2 + low));
  }
  for (Arc& arc : solution.plan) arc.sink = sinkOfPair[arc.sink];
  solution.envelope = meanEnvelope(index, solution.set, context);
  return solution;
}

}  // namespace tropical::dense
