package org.unsaddle.formula.internal.plan;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.unsaddle.formula.internal.graph.Node;

/**
 * Gives the results of a sequence of steps their offsets, and reuses a place once it has been read
 * for the last time. A value that never leaves its chain gets none.
 */
final class Layout {
  private final Map<Node, Long> offsets = new HashMap<>();
  private long size;

  /**
   * Lays out the groups' nodes.
   *
   * @param kept are needed after the last step
   * @param sizes gives the room that a node takes, where 0 means that it lives elsewhere
   */
  Layout(List<Group> groups, List<Node> kept, ToLongFunction<Node> sizes) {
    Map<Node, Integer> lastRead = new HashMap<>();
    for (int g = 0; g < groups.size(); g++) {
      for (Node node : groups.get(g).reads()) {
        lastRead.put(node, g);
      }
    }
    for (Node node : kept) {
      lastRead.put(node, groups.size());
    }
    Map<Long, Deque<Long>> freeBySize = new HashMap<>();
    for (int g = 0; g < groups.size(); g++) {
      for (Node node : groups.get(g).nodes()) {
        long room = sizes.applyAsLong(node);
        if (room > 0 && lastRead.getOrDefault(node, g) > g) {
          Long free = freeBySize.computeIfAbsent(room, unused -> new ArrayDeque<>()).poll();
          offsets.put(node, free == null ? size : free);
          size += free == null ? room : 0;
        }
      }
      for (Node node : groups.get(g).reads()) {
        Long offset = offsets.get(node);
        if (offset != null && lastRead.remove(node, g)) {
          freeBySize
              .computeIfAbsent(sizes.applyAsLong(node), unused -> new ArrayDeque<>())
              .push(offset);
        }
      }
    }
  }

  /** The offset of each node that has one. */
  Map<Node, Long> offsets() {
    return offsets;
  }

  /** The room that they take in all. */
  long size() {
    return size;
  }

  /** A whole matrix's entries, in whole cache lines. */
  static long room(Node node) {
    return (node.shape().size() + 7) / 8 * 8;
  }
}
