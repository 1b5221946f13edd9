package org.unsaddle.linalg.internal;

import org.unsaddle.linalg.Backend;

/** The back end that runs, and why. */
record Selection(Backend backend, InstructionSet instructionSet, String reason, boolean fallback) {
  static Selection of(Backend wanted) {
    if (wanted == Backend.NATIVE || wanted == Backend.BLAS) {
      throw new IllegalArgumentException("The " + wanted.label() + " back end is not built.");
    }
    return new Selection(Backend.JAVA, InstructionSet.PORTABLE, "java was asked for", false);
  }

  static void preload(Backend wanted) {}

  static boolean storesOffHeap(Backend wanted) {
    return false;
  }

  Blas blas() {
    return JavaBlas.INSTANCE;
  }
}
