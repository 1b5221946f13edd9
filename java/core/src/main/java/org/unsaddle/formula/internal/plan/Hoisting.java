package org.unsaddle.formula.internal.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.unsaddle.formula.internal.graph.Gather;
import org.unsaddle.formula.internal.graph.Graphs;
import org.unsaddle.formula.internal.graph.Interner;
import org.unsaddle.formula.internal.graph.Level;
import org.unsaddle.formula.internal.graph.Node;
import org.unsaddle.formula.internal.graph.Scatter;

/**
 * Finds the parts of a graph that lie below some level, and so can be computed once for many runs.
 * Whole matrices always are. Matrices of terms are kept where they cost more to compute than to
 * read, up to a fixed amount of memory.
 */
final class Hoisting {
  /** 128 MiB. */
  private static final long KEPT_ENTRIES = 1 << 24;

  /** Nanoseconds to read an entry back, from memory and not from cache. */
  private static final double READ_COST = 1.5;

  private final Level level;
  private final Interner interner;
  private final Map<Node, Double> costs = new HashMap<>();
  private final Map<Node, Node> replaced = new HashMap<>();
  private final List<Node> hoisted = new ArrayList<>();
  private final List<Node> outputs;
  private long room = KEPT_ENTRIES;

  Hoisting(List<Node> roots, Level level, Interner interner) {
    this.level = level;
    this.interner = interner;
    for (Node node : Graphs.order(roots)) {
      if (node.shape().terms()) {
        // Decoding data is no reason to keep a copy of it.
        double cost = node.inputs().isEmpty() ? 0 : node.op().cost(node);
        for (Node input : node.inputs()) {
          cost += Math.min(costs.getOrDefault(input, 0.0), readCost(input));
        }
        costs.put(node, cost);
      }
    }
    Graphs.rewrite(Graphs.order(roots, this::hoists), replaced, (node, copy) -> copy);
    outputs = Graphs.substitute(roots, replaced);
  }

  private static double readCost(Node node) {
    return READ_COST * node.shape().size();
  }

  private boolean hoists(Node node) {
    if (node.level().compareTo(level) >= 0) {
      return false;
    }
    if (!node.shape().terms()) {
      hoisted.add(node);
      return true;
    }
    if (node.shape().size() > room || costs.getOrDefault(node, 0.0) <= readCost(node)) {
      return false;
    }
    room -= node.shape().size();
    Node kept = interner.intern(Scatter.inOrder(node));
    hoisted.add(kept);
    replaced.put(node, Gather.inOrder(kept));
    return true;
  }

  /** The whole matrices to compute beforehand. */
  List<Node> hoisted() {
    return hoisted;
  }

  /** The roots, in terms of those. */
  List<Node> outputs() {
    return outputs;
  }
}
