package org.unsaddle.spark;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import org.apache.spark.sql.SparkSession;

/** Starts Spark for tests: on loopback, with no web pages and no log. */
public final class Sparks {
  private static final int NEWEST_JDK = 25;

  private Sparks() {}

  public static void assumeSupportedJdk() {
    int jdk = Runtime.version().feature();
    assumeTrue(
        jdk <= NEWEST_JDK, "Spark runs on Java 17 to " + NEWEST_JDK + ", and this is " + jdk);
    System.setProperty(
        "log4j2.configurationFile", "org/unsaddle/spark/internal/cli/log4j2.properties");
  }

  static SparkSession.Builder builder(String master) {
    assumeSupportedJdk();
    return SparkSession.builder()
        .master(master)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.ui.enabled", "false");
  }
}
