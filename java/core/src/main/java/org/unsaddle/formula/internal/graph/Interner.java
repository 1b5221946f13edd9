package org.unsaddle.formula.internal.graph;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Merges nodes that compute the same thing, across all the graphs that it is shown. */
public final class Interner {
  private final Map<List<Object>, Node> byContents = new HashMap<>();

  /** The roots, with every common subexpression as one node. */
  public List<Node> intern(List<Node> roots) {
    Map<Node, Node> merged = new HashMap<>();
    Graphs.rewrite(Graphs.order(roots), merged, (node, copy) -> intern(copy));
    return Graphs.substitute(roots, merged);
  }

  /** The one form of a node whose inputs are interned. */
  public Node intern(Node node) {
    Node known =
        byContents.putIfAbsent(List.of(node.op(), node.shape(), node.level(), node.inputs()), node);
    return known == null ? node : known;
  }
}
