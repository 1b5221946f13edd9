// Fused passes over ratings: node by node for all of them, triple by triple for a batch.
#include "rating_kernels.h"
#include "simd.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

using Work = RatingWork;

// A factor of more vectors than this is left in memory.
constexpr int kMostVectors = 8;
// The other end of a rating is requested this many ratings before it is needed.
constexpr int64_t kAhead = 6;

constexpr bool has_second(Work work) {
  return work == Work::kDifference || work == Work::kProduct || work == Work::kCachedProduct;
}

constexpr bool has_sum(Work work) { return work == Work::kGradient || has_second(work); }

// A node's factor, of a rank that fills kVectors registers. With 0, any rank, left in memory.
template <int kVectors>
class Factor {
 public:
  Factor(const double* source, int64_t rank) {
    for (int64_t c = 0; c + 1 < kVectors; ++c) {
      parts_[c] = load(source + c * kLanes);
    }
    parts_[kVectors - 1] = load_first(source + kLast, rank - kLast);
  }

  // The lanes of the result add up to the inner product.
  [[nodiscard]] Vec times(const Factor& other) const {
    Vec sum = parts_[0] * other.parts_[0];
    for (int c = 1; c < kVectors; ++c) {
      sum = mul_add(parts_[c], other.parts_[c], sum);
    }
    return sum;
  }

  class Sum {
   public:
    Sum(double* target, int64_t rank) : target_(target), rank_(rank) {}

    void add(double weight, const Factor& factor) {
      for (int c = 0; c < kVectors; ++c) {
        parts_[c] = mul_add(broadcast(weight), factor.parts_[c], parts_[c]);
      }
    }

    void finish() const {
      for (int64_t c = 0; c + 1 < kVectors; ++c) {
        store(target_ + c * kLanes, parts_[c]);
      }
      store_first(target_ + kLast, parts_[kVectors - 1], rank_ - kLast);
    }

   private:
    Vec parts_[kVectors] = {};
    double* target_;
    int64_t rank_;
  };

 private:
  static constexpr int64_t kLast = (kVectors - 1) * kLanes;
  Vec parts_[kVectors];
};

template <>
class Factor<0> {
 public:
  Factor(const double* source, int64_t rank) : source_(source), rank_(rank) {}

  [[nodiscard]] Vec times(const Factor& other) const {
    Vec sum{};
    int64_t j = 0;
    for (; j + kLanes <= rank_; j += kLanes) {
      sum = mul_add(load(source_ + j), load(other.source_ + j), sum);
    }
    return mul_add(load_first(source_ + j, rank_ - j), load_first(other.source_ + j, rank_ - j),
                   sum);
  }

  void add_to(double weight, double* target) const { add_scaled(weight, source_, target, rank_); }

  class Sum {
   public:
    Sum(double* target, int64_t rank) : target_(target) {
      std::memset(target, 0, rank * sizeof(double));
    }
    void add(double weight, const Factor& factor) { factor.add_to(weight, target_); }
    void finish() const {}

   private:
    double* target_;
  };

 private:
  const double* source_;
  int64_t rank_;
};

struct Points {
  int64_t nodes;
  int64_t rank;
  bool offsets;
  const double* x;
  const double* second;  // x again, for work that has no second vector
};

// A user or an item, in x and in the second vector.
template <int kVectors>
struct Node {
  Node(const Points& points, int64_t node)
      : first(points.x + node * points.rank, points.rank),
        second(points.second + node * points.rank, points.rank),
        first_offset(points.offsets ? points.x[points.nodes * points.rank + node] : 0),
        second_offset(points.offsets ? points.second[points.nodes * points.rank + node] : 0) {}

  Factor<kVectors> first;
  Factor<kVectors> second;
  double first_offset;
  double second_offset;
};

// What a rating adds at either end: multiples of the other end's two factors, and to the offset.
struct Weights {
  double first;
  double second;
  double offset;
};

template <Work kWork, int kVectors>
inline Weights weigh(const Node<kVectors>& p, const Node<kVectors>& q, double target) {
  double residual = target;
  if constexpr (kWork != Work::kCachedProduct) {
    residual = add_lanes(p.first.times(q.first)) + (p.first_offset + q.first_offset - target);
  }
  const double second_offsets = p.second_offset + q.second_offset;
  if constexpr (kWork == Work::kDifference) {
    const double earlier = add_lanes(p.second.times(q.second)) + (second_offsets - target);
    return {residual, -earlier, residual - earlier};
  } else if constexpr (has_second(kWork)) {
    const double change =
        add_lanes(p.first.times(q.second) + p.second.times(q.first)) + second_offsets;
    return {change, residual, change};
  } else {
    return {residual, 0, residual};
  }
}

// What the penalty adds to a node, per unit of l2.
constexpr Weights penalty(Work work) {
  if (work == Work::kDifference) {
    return {1, -1, 0};
  }
  return has_second(work) ? Weights{0, 1, 0} : Weights{1, 0, 0};
}

struct Graph {
  const int32_t* starts;
  const int32_t* others;
  const double* targets;
};

template <Work kWork, int kVectors>
inline double visit(const Points& points, const Graph& graph, int64_t node, double scale, double l2,
                    double* out) {
  const Node<kVectors> p(points, node);
  const int64_t end = graph.starts[node + 1];
  double squares = 0;
  if constexpr (has_sum(kWork)) {
    typename Factor<kVectors>::Sum sum(out + node * points.rank, points.rank);
    [[maybe_unused]] const int64_t last = graph.starts[points.nodes] - 1;
    double offset = 0;
    for (int64_t at = graph.starts[node]; at < end; ++at) {
      // Shorter factors are fetched in time by the processor's own look-ahead.
      if constexpr (kVectors == 0 || kVectors * kLanes > 12) {
        const int64_t coming = graph.others[least(at + kAhead, last)] * points.rank;
        prefetch_all(points.x + coming, points.rank);
        if constexpr (has_second(kWork)) {
          prefetch_all(points.second + coming, points.rank);
        }
      }
      const Node<kVectors> q(points, graph.others[at]);
      const Weights weights = weigh<kWork>(p, q, graph.targets[at]);
      sum.add(scale * weights.first, q.first);
      if constexpr (has_second(kWork)) {
        sum.add(scale * weights.second, q.second);
      }
      offset += weights.offset;
      squares += weights.first * weights.first;
    }
    constexpr Weights kPenalty = penalty(kWork);
    sum.add(l2 * kPenalty.first, p.first);
    sum.add(l2 * kPenalty.second, p.second);
    sum.finish();
    if (points.offsets) {
      out[points.nodes * points.rank + node] =
          scale * offset +
          l2 * (kPenalty.first * p.first_offset + kPenalty.second * p.second_offset);
    }
  } else {
    for (int64_t at = graph.starts[node]; at < end; ++at) {
      const double residual =
          weigh<kWork>(p, Node<kVectors>(points, graph.others[at]), graph.targets[at]).first;
      squares += residual * residual;
      if constexpr (kWork == Work::kResiduals) {
        out[at] = residual;
      }
    }
  }
  if constexpr (has_second(kWork)) {
    return 0;
  }
  // Each rating is met from both of its ends.
  const double norm = add_lanes(p.first.times(p.first)) + p.first_offset * p.first_offset;
  return scale / 4 * squares + l2 / 2 * norm;
}

template <Work kWork, int kVectors>
double visit_all(Points points, Graph graph, int from, int to, double scale, double l2,
                 double* out) {
  if constexpr (kVectors > 0) {
    if (points.rank > kVectors * kLanes) {
      return visit_all<kWork, (kVectors + 1) % (kMostVectors + 1)>(points, graph, from, to, scale,
                                                                   l2, out);
    }
  }
  double value = 0;
  for (int64_t node = from; node < to; ++node) {
    value += visit<kWork, kVectors>(points, graph, node, scale, l2, out);
  }
  return value;
}

template <Work kWork>
inline void add_at(const Points& points, int64_t node, const Node<0>& other, Weights weights,
                   double scale, double* out) {
  other.first.add_to(scale * weights.first, out + node * points.rank);
  if constexpr (has_second(kWork)) {
    other.second.add_to(scale * weights.second, out + node * points.rank);
  }
  if (points.offsets) {
    out[points.nodes * points.rank + node] += scale * weights.offset;
  }
}

template <Work kWork>
double visit_triples(Points points, const int32_t* ends, const double* targets,
                     const int32_t* batch, int from, int to, double scale, double* out) {
  double squares = 0;
  for (int64_t at = from; at < to; ++at) {
    const int64_t rating = batch[at];
    const Node<0> user(points, ends[2 * rating]);
    const Node<0> item(points, ends[2 * rating + 1]);
    const Weights weights = weigh<kWork>(user, item, targets[rating]);
    squares += weights.first * weights.first;
    if constexpr (has_sum(kWork)) {
      add_at<kWork>(points, ends[2 * rating], item, weights, scale, out);
      add_at<kWork>(points, ends[2 * rating + 1], user, weights, scale, out);
    }
  }
  return scale / 2 * squares;
}

}  // namespace

double sweep_nodes(int work, int nodes, int rank, bool offsets, const int32_t* starts,
                   const int32_t* others, const double* targets, int from, int to, double scale,
                   double l2, const double* x, const double* second, double* out) noexcept {
  const Points points{nodes, rank, offsets, x, second};
  const Graph graph{starts, others, targets};
  switch (static_cast<Work>(work)) {
    case Work::kValue:
      return visit_all<Work::kValue, 1>(points, graph, from, to, scale, l2, out);
    case Work::kGradient:
      return visit_all<Work::kGradient, 1>(points, graph, from, to, scale, l2, out);
    case Work::kDifference:
      return visit_all<Work::kDifference, 1>(points, graph, from, to, scale, l2, out);
    case Work::kProduct:
      return visit_all<Work::kProduct, 1>(points, graph, from, to, scale, l2, out);
    case Work::kResiduals:
      return visit_all<Work::kResiduals, 1>(points, graph, from, to, scale, l2, out);
    default:
      return visit_all<Work::kCachedProduct, 1>(points, graph, from, to, scale, l2, out);
  }
}

double sweep_triples(int work, int nodes, int rank, bool offsets, const int32_t* ends,
                     const double* targets, const int32_t* batch, int from, int to, double scale,
                     const double* x, const double* second, double* out) noexcept {
  const Points points{nodes, rank, offsets, x, second};
  switch (static_cast<Work>(work)) {
    case Work::kGradient:
      return visit_triples<Work::kGradient>(points, ends, targets, batch, from, to, scale, out);
    case Work::kDifference:
      return visit_triples<Work::kDifference>(points, ends, targets, batch, from, to, scale, out);
    case Work::kProduct:
      return visit_triples<Work::kProduct>(points, ends, targets, batch, from, to, scale, out);
    default:
      return visit_triples<Work::kValue>(points, ends, targets, batch, from, to, scale, out);
  }
}

}  // namespace unsaddle::UNSADDLE_ISA
