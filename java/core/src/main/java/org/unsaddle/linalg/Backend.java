package org.unsaddle.linalg;

import java.util.Locale;

/** Where the hot loops run. All back ends compute in float64 and agree up to rounding. */
public enum Backend {
  /** The first of {@link #NATIVE}, {@link #BLAS} and {@link #JAVA} that loads. */
  AUTO,
  /** Fused C++ kernels, and the bundled OpenBLAS for matrix-shaped work. */
  NATIVE,
  /** Portable Java kernels, and the bundled OpenBLAS for matrix-shaped work. */
  BLAS,
  /** Plain Java throughout. Loads no native code. */
  JAVA;

  /** Returns the lower-case name that the command line and results use. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * Returns the back end with this label, in any letter case.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static Backend named(String label) {
    for (Backend backend : values()) {
      if (backend.label().equalsIgnoreCase(label)) {
        return backend;
      }
    }
    throw new IllegalArgumentException(
        "Unknown back end '" + label + "'; choose auto, native, blas or java.");
  }
}
