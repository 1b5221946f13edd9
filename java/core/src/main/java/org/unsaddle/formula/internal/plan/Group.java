package org.unsaddle.formula.internal.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.unsaddle.formula.internal.graph.Entrywise;
import org.unsaddle.formula.internal.graph.Node;
import org.unsaddle.formula.internal.graph.Shape;

/**
 * Nodes that one step computes: a chain of entry-wise operations, any other single operation, or
 * all the sums of a pass.
 *
 * @param reads the nodes that must be in memory while it runs; it may list its own
 */
record Group(List<Node> nodes, List<Node> reads) {
  private static final int LONGEST_CHAIN = 256;

  /** Orders nodes into steps. Each entry-wise one joins the last chain of its shape if it can. */
  static List<Group> fuse(List<Node> order) {
    List<Group> groups = new ArrayList<>();
    Map<Node, Integer> places = new HashMap<>();
    Map<Shape, Integer> lastChains = new HashMap<>();
    for (Node node : order) {
      boolean entrywise = node.op() instanceof Entrywise;
      int place = entrywise ? lastChains.getOrDefault(node.shape(), -1) : -1;
      boolean joins = place >= 0 && groups.get(place).nodes.size() < LONGEST_CHAIN;
      for (Node input : node.inputs()) {
        joins &= places.getOrDefault(input, -1) <= place;
      }
      if (!joins) {
        place = groups.size();
        groups.add(new Group(new ArrayList<>(), new ArrayList<>()));
      }
      if (entrywise) {
        lastChains.put(node.shape(), place);
      }
      groups.get(place).nodes.add(node);
      groups.get(place).reads.addAll(node.inputs());
      places.put(node, place);
    }
    return groups;
  }

  boolean isChain() {
    return nodes.get(0).op() instanceof Entrywise;
  }
}
