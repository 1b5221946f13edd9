package org.unsaddle.linalg.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;

/** The memory of one engine's matrices. It keeps none of them from being collected. */
final class Arena implements AutoCloseable {
  private final Set<Memory> blocks = Collections.newSetFromMap(new WeakHashMap<>());

  synchronized Memory add(Memory memory) {
    blocks.add(memory);
    return memory;
  }

  @Override
  public synchronized void close() {
    List<Memory> all = new ArrayList<>(blocks);
    blocks.clear();
    for (Memory memory : all) {
      memory.close();
    }
  }
}
