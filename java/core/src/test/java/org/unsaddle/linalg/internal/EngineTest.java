package org.unsaddle.linalg.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.backend.InstructionSet;
import org.unsaddle.linalg.internal.threads.Task;

@Timeout(120)
class EngineTest {
  @Test
  void everyTaskRunsOnceAndNoWorkerRunsTwoAtATime() {
    try (Engine engine = Engine.open(Backend.JAVA, 5)) {
      AtomicIntegerArray busy = new AtomicIntegerArray(5);
      for (int job = 0; job < 3000; job++) {
        int[] runs = new int[job % 23];
        engine.parallel(
            runs.length,
            (task, worker) -> {
              assertEquals(1, busy.incrementAndGet(worker));
              runs[task]++;
              busy.decrementAndGet(worker);
            });
        for (int count : runs) {
          assertEquals(1, count);
        }
      }
    }
  }

  @Test
  void aWorkersExceptionReachesTheCallerAndCloseEndsTheThreads() {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    RuntimeException failure = new IllegalStateException("on a worker");
    try (Engine engine = Engine.open(Backend.JAVA, 3)) {
      Phaser together = new Phaser(3);
      Task failing =
          (task, worker) -> {
            together.arriveAndAwaitAdvance();
            if (worker > 0) {
              threads.add(Thread.currentThread());
              throw failure;
            }
          };
      assertSame(failure, assertThrows(RuntimeException.class, () -> engine.parallel(3, failing)));
      AtomicInteger runs = new AtomicInteger();
      engine.parallel(
          4, (task, worker) -> engine.parallel(5, (inner, same) -> runs.incrementAndGet()));
      assertEquals(20, runs.get());
    }
    assertEquals(2, threads.size());
    threads.forEach(thread -> assertFalse(thread.isAlive()));
  }

  @Test
  void anInterruptedCallerFinishesItsJobAndStaysInterrupted() {
    AtomicInteger runs = new AtomicInteger();
    Thread.currentThread().interrupt();
    try (Engine engine = Engine.open(Backend.JAVA, 4)) {
      engine.parallel(100, (task, worker) -> runs.incrementAndGet());
    }
    assertTrue(Thread.interrupted());
    assertEquals(100, runs.get());
  }

  @Test
  void badChoicesAreRefused() {
    assertEquals(Backend.BLAS, Backend.named("BLAS"));
    assertThrows(IllegalArgumentException.class, () -> Backend.named("gpu"));
    assertThrows(IllegalArgumentException.class, () -> Engine.open(Backend.JAVA, -1));
    assertThrows(IllegalArgumentException.class, () -> Engine.open(InstructionSet.PORTABLE, 1));
  }
}
