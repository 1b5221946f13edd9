package org.unsaddle.cli.internal.findings;

import com.google.gson.JsonObject;

/** A fit that can be told column by column. */
interface Explanation {
  Coefficients coefficients();

  /** A paragraph for the summary. */
  String text();

  /** Adds its keys to the result. */
  void addTo(JsonObject json);
}
