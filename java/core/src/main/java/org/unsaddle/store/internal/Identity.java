package org.unsaddle.store.internal;

import java.util.HexFormat;

/**
 * What a checkpoint belongs to. An empty text stands for unknown.
 *
 * @param objective the model and all its options
 * @param data the fingerprint of the data
 */
public record Identity(String objective, String data) {
  /** A fingerprint as checkpoints and results spell it. */
  public static String spell(long fingerprint) {
    return HexFormat.of().toHexDigits(fingerprint);
  }

  /** Whether the two texts alone tell this problem from every other. */
  boolean isComplete() {
    return !objective.isEmpty() && !data.isEmpty();
  }
}
