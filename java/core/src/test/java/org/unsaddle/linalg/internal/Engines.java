package org.unsaddle.linalg.internal;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.ArrayList;
import java.util.List;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.backend.InstructionSet;
import org.unsaddle.linalg.internal.backend.Selection;

/** The back ends and instruction sets to test. With -Dunsaddle.requireNative=true none may miss. */
public final class Engines {
  /** For {@code @MethodSource}: every {@link Choice}. */
  public static final String ALL = "org.unsaddle.linalg.internal.Engines#all";

  /** For {@code @MethodSource}: every {@link Backend} but AUTO that loads. */
  public static final String BACKENDS = "org.unsaddle.linalg.internal.Engines#backends";

  private Engines() {}

  /** One back end on one instruction set. */
  public record Choice(Backend backend, InstructionSet instructionSet) {
    public Engine open(int threads) {
      return backend == Backend.NATIVE
          ? Engine.open(instructionSet, threads)
          : Engine.open(backend, threads);
    }

    @Override
    public String toString() {
      return backend.label() + " " + instructionSet.label();
    }
  }

  public static List<Backend> backends() {
    Backend best =
        Selection.of(Boolean.getBoolean("unsaddle.requireNative") ? Backend.NATIVE : Backend.AUTO)
            .backend();
    return List.of(Backend.values()).subList(best.ordinal(), Backend.values().length);
  }

  public static List<Choice> all() {
    List<Choice> choices = new ArrayList<>();
    for (Backend backend : backends()) {
      InstructionSet widest = Selection.of(backend).instructionSet();
      for (InstructionSet set : InstructionSet.values()) {
        if (widest.includes(set)) {
          choices.add(new Choice(backend, set));
        }
      }
    }
    return choices;
  }

  /** Skips the test unless this back end loads. */
  public static void assumeLoads(Backend backend) {
    assumeTrue(backends().contains(backend), "The " + backend.label() + " back end does not load.");
  }
}
