package org.unsaddle.formula.internal.plan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.unsaddle.formula.internal.graph.Gather;
import org.unsaddle.formula.internal.graph.Graphs;
import org.unsaddle.formula.internal.graph.Node;
import org.unsaddle.formula.internal.graph.Scatter;

/**
 * How many passes must come before each node. A pass computes all its terms afresh, which saves
 * memory, but would make a long recursion over terms quadratic; so that is stored at intervals.
 */
final class Stages {
  /** Terms are stored once they build on terms of this many earlier stages. */
  private static final int MOST_CARRIED = 8;

  private final Map<Node, Integer> stages = new HashMap<>();
  private final Map<Node, Integer> carried = new HashMap<>();
  private final int sampledTerms;

  /** Sums of {@code sampledTerms} terms are never stored, as a batch has only some of them. */
  Stages(int sampledTerms) {
    this.sampledTerms = sampledTerms;
  }

  /** Numbers the nodes, and returns the roots of the graph with its stores. */
  List<Node> assign(List<Node> order, List<Node> roots) {
    Map<Node, Node> replaced = new HashMap<>();
    Graphs.rewrite(order, replaced, (node, copy) -> visit(copy));
    return Graphs.substitute(roots, replaced);
  }

  int of(Node node) {
    return stages.getOrDefault(node, 0);
  }

  private Node visit(Node node) {
    int stage = 0;
    for (Node input : node.inputs()) {
      stage = Math.max(stage, of(input));
    }
    stages.put(node, stage + (node.sumsTerms() ? 1 : 0));
    if (!node.shape().terms() || node.shape().rows() == sampledTerms) {
      return node;
    }
    int count = 0;
    for (Node input : node.inputs()) {
      if (input.shape().terms()) {
        count = Math.max(count, carried.getOrDefault(input, 0) + (of(input) < stage ? 1 : 0));
      }
    }
    carried.put(node, count);
    return count < MOST_CARRIED ? node : visit(Gather.inOrder(visit(Scatter.inOrder(node))));
  }
}
