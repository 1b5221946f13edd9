package org.unsaddle.spark.internal.rows;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaRDD;

/** Runs Spark's jobs, whose failures are checked exceptions that Scala does not declare. */
public final class Jobs {
  private Jobs() {}

  /** The results by partition; an UncheckedIOException if Spark gives up, after its own retries. */
  static <T> List<T> collect(JavaRDD<T> results) {
    try {
      return collectOrThrow(results);
    } catch (SparkException | InterruptedException failure) {
      if (failure instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      String message = "Spark gave up: " + reason(failure);
      throw new UncheckedIOException(message, new IOException(message, failure));
    }
  }

  /**
   * Deletes the shuffle files behind a job, which would otherwise wait for a garbage collection.
   */
  static void dropShuffles(JavaRDD<?> results) {
    if (!results.context().isStopped()) {
      results.rdd().cleanShuffleDependencies(false);
    }
  }

  private static <T> List<T> collectOrThrow(JavaRDD<T> results)
      throws SparkException, InterruptedException {
    return results.collect();
  }

  /** The first line of the innermost cause: Spark's own messages hold whole stack traces. */
  public static String reason(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    String message = cause.getMessage() == null ? cause.toString() : cause.getMessage();
    return message.lines().findFirst().orElse(cause.toString());
  }
}
