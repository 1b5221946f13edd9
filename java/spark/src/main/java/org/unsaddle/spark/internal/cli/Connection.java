package org.unsaddle.spark.internal.cli;

import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.ShutdownHookManager;
import org.apache.spark.util.Utils;
import org.jspecify.annotations.Nullable;
import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.spark.internal.rows.Jobs;
import scala.runtime.BoxedUnit;

/** The command line's Spark context. */
final class Connection implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";
  private static final String STANDALONE = "spark://";
  private static final int CONNECT_MILLISECONDS = 5000;

  /** Hadoop gives a shutdown hook 30 seconds. */
  private static final int SAVING_SECONDS = 25;

  private static final int PATIENCE_SECONDS = 30;

  private final JavaSparkContext spark;
  private final boolean owned;
  private final CountDownLatch closed = new CountDownLatch(1);

  private Connection(JavaSparkContext spark, boolean owned) {
    this.spark = spark;
    this.owned = owned;
  }

  static Connection borrow(JavaSparkContext spark) {
    return new Connection(spark, false);
  }

  /** Settings given here win over those of spark-submit, and both over the defaults. */
  static Connection open(@Nullable String master, Map<String, String> settings, String logLevel) {
    SparkConf conf = new SparkConf();
    settings.forEach(conf::set);
    String url = master != null ? master : conf.get("spark.master", "");
    if (url.isEmpty()) {
      throw new IllegalArgumentException(
          "spark-fit needs --master, such as 'local[*]' or spark://HOST:7077");
    }
    conf.setMaster(url)
        .setIfMissing("spark.log.level", logLevel)
        .setIfMissing("spark.app.name", "Unsaddle")
        .setIfMissing("spark.ui.enabled", "false")
        .setIfMissing("spark.ui.showConsoleProgress", "false");
    if (url.startsWith(STANDALONE)) {
      requireReachable(url);
    }
    if (url.matches("local.*|spark://(localhost|127\\.0\\.0\\.1):\\d+")) {
      stayOnLoopback(conf);
    }
    if (!url.matches("local(\\[.*)?") && !conf.contains("spark.submit.deployMode")) {
      shipOwnJar(conf);
    }
    if (url.startsWith("local-cluster")) {
      prepareLocalCluster(conf);
    }
    try {
      return new Connection(new JavaSparkContext(conf), true).outlastingSignals();
    } catch (Exception failure) { // Scala throws checked exceptions without declaring them.
      throw new IllegalArgumentException(
          "Spark did not start on master " + url + ": " + Jobs.reason(failure), failure);
    }
  }

  JavaSparkContext spark() {
    return spark;
  }

  /** Does the first job, and says so if it is kept waiting for executors. */
  <T> T watched(Terminal terminal, Supplier<T> job) {
    CompletableFuture<Void> reminder =
        CompletableFuture.runAsync(
            () -> {
              if (!spark.isLocal() && spark.statusTracker().getExecutorInfos().length <= 1) {
                terminal.warn(
                    "no executor has started in "
                        + PATIENCE_SECONDS
                        + " s. Check that the cluster"
                        + " has free workers with enough memory; --spark-log warn says more.");
              }
            },
            CompletableFuture.delayedExecutor(PATIENCE_SECONDS, TimeUnit.SECONDS));
    try {
      return job.get();
    } finally {
      reminder.cancel(false);
    }
  }

  /** On Ctrl-C, Spark would stop at once. This holds it back while the best point is saved. */
  private Connection outlastingSignals() {
    ShutdownHookManager.addShutdownHook(
        ShutdownHookManager.SPARK_CONTEXT_SHUTDOWN_PRIORITY() + 1,
        () -> {
          try {
            closed.await(SAVING_SECONDS, TimeUnit.SECONDS);
          } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
          }
          return BoxedUnit.UNIT;
        });
    return this;
  }

  @Override
  public void close() {
    try {
      if (owned) {
        spark.stop();
      }
    } finally {
      closed.countDown();
    }
  }

  /** Spark itself would try in silence for a minute. */
  private static void requireReachable(String url) {
    String reason = "";
    for (String address : url.substring(STANDALONE.length()).split(",", -1)) {
      URI parsed = parse(address);
      try (Socket probe = new Socket()) {
        probe.connect(
            new InetSocketAddress(parsed.getHost(), parsed.getPort()), CONNECT_MILLISECONDS);
        return;
      } catch (UnknownHostException unknown) {
        reason = "its host is unknown";
      } catch (IOException failure) {
        reason = String.valueOf(failure.getMessage()).toLowerCase(Locale.ROOT);
      }
    }
    throw new IllegalArgumentException("cannot reach the Spark master " + url + ": " + reason);
  }

  private static URI parse(String address) {
    try {
      URI parsed = new URI(STANDALONE + address);
      if (parsed.getHost() == null || parsed.getPort() < 0) {
        throw new URISyntaxException(address, "no host or no port");
      }
      return parsed;
    } catch (URISyntaxException malformed) {
      throw new IllegalArgumentException(
          "a standalone master is spark://HOST:PORT, not " + STANDALONE + address, malformed);
    }
  }

  private static void prepareLocalCluster(SparkConf conf) {
    if (System.getenv("SPARK_HOME") == null) {
      throw new IllegalArgumentException(
          "local-cluster starts executors from SPARK_HOME; set it to a folder with Spark's jars/");
    }
    // Spark's own scripts export this, and a worker needs it to start an executor.
    conf.setIfMissing("spark.executorEnv.SPARK_SCALA_VERSION", "2.13");
  }

  private static void stayOnLoopback(SparkConf conf) {
    if (!conf.contains("spark.driver.host")) {
      conf.set("spark.driver.host", LOOPBACK);
      // Otherwise Spark looks up the machine's name, which a container may be unable to resolve.
      Utils.setCustomHostname(LOOPBACK);
    }
  }

  /** What spark-submit does for its application. */
  private static void shipOwnJar(SparkConf conf) {
    String jar = Connection.class.getProtectionDomain().getCodeSource().getLocation().toString();
    if (new File(URI.create(jar)).isFile()) {
      String others = conf.get("spark.jars", "");
      conf.set("spark.jars", others.isEmpty() ? jar : others + "," + jar);
    }
  }
}
