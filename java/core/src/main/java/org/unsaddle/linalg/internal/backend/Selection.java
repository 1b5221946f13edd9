package org.unsaddle.linalg.internal.backend;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.jni.DispatchBindings;

/** The back end that runs, and why. */
public record Selection(
    Backend backend, InstructionSet instructionSet, String reason, boolean fallback) {
  /** Names the widest instruction set to use. */
  static final String INSTRUCTION_SET_PROPERTY = "unsaddle.instructionSet";

  public static Selection of(Backend wanted) {
    if (wanted == Backend.JAVA) {
      return new Selection(wanted, InstructionSet.PORTABLE, "java was asked for", false);
    }
    String failure = load(wanted);
    if (failure == null) {
      if (wanted == Backend.BLAS) {
        return new Selection(wanted, InstructionSet.PORTABLE, "blas was asked for", false);
      }
      String reason =
          wanted == Backend.AUTO ? "the C++ kernels and OpenBLAS load" : "native was asked for";
      return new Selection(Backend.NATIVE, widestAllowed(), reason, false);
    }
    if (wanted != Backend.AUTO) {
      throw new IllegalArgumentException(
          "The " + wanted.label() + " back end cannot load: " + failure + ".");
    }
    Backend next = Libraries.OPENBLAS.failure() == null ? Backend.BLAS : Backend.JAVA;
    return new Selection(
        next, InstructionSet.PORTABLE, "using " + next.label() + " because " + failure, true);
  }

  /** Selects the native back end on one instruction set. */
  public static Selection of(InstructionSet wanted) {
    Selection widest = of(Backend.NATIVE);
    if (!widest.instructionSet.includes(wanted)) {
      throw new IllegalArgumentException("The kernels cannot use " + wanted.label() + " here.");
    }
    return new Selection(Backend.NATIVE, wanted, widest.reason, false);
  }

  private static InstructionSet widestAllowed() {
    InstructionSet best = InstructionSet.values()[DispatchBindings.bestInstructionSet()];
    String cap = System.getProperty(INSTRUCTION_SET_PROPERTY, best.label());
    for (InstructionSet set : InstructionSet.values()) {
      if (set != InstructionSet.PORTABLE && set.label().equalsIgnoreCase(cap)) {
        return best.includes(set) ? set : best;
      }
    }
    throw new IllegalArgumentException(
        INSTRUCTION_SET_PROPERTY + " must be baseline, avx2, avx512 or neon, not '" + cap + "'.");
  }

  public static void preload(Backend wanted) {
    if (wanted == Backend.JAVA) {
      return;
    }
    Thread loader =
        new Thread("unsaddle-loader") {
          @Override
          public void run() {
            // The outcome is kept for whoever opens an engine.
            load(wanted);
          }
        };
    loader.setDaemon(true);
    loader.start();
  }

  public static boolean storesOffHeap(Backend wanted) {
    if (wanted == Backend.JAVA) {
      return false;
    }
    // The kernels' library is asked first, as it is the one that gives huge pages.
    return (wanted != Backend.BLAS && Libraries.KERNELS.failure() == null)
        || Libraries.MEMORY.failure() == null;
  }

  /** Returns why a back end cannot load, or null. The kernels go first: reading data wants them. */
  private static @Nullable String load(Backend wanted) {
    String kernels = wanted == Backend.BLAS ? null : Libraries.KERNELS.failure();
    String openBlas = Libraries.OPENBLAS.failure();
    return openBlas != null ? openBlas : kernels;
  }
}
