package org.unsaddle.spark;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.unsaddle.spark.internal.cli.SparkFitCommand;
import org.unsaddle.testing.TestFiles;

class ConnectionTest {
  @BeforeAll
  static void check() {
    Sparks.assumeSupportedJdk();
  }

  private static Invocation run(String options) {
    return Invocation.of(
        SparkFitCommand::new, "spark-fit classify", TestFiles.sample("classes.libsvm"), options);
  }

  @Test
  void anUnreachableMasterIsNamed() throws IOException {
    String master;
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      master = "spark://127.0.0.1:" + socket.getLocalPort();
    }
    run("--master " + master).refusedWith("cannot reach the Spark master " + master);
  }

  @Test
  void aMissingOrMalformedMasterIsRefused() {
    run("--json").refusedWith("needs --master");
    run("--master spark://127.0.0.1").refusedWith("spark://HOST:PORT");
    run("--master local[two]").refusedWith("Spark did not start on master local[two]");
  }

  @Test
  void theCommandStartsAndStopsSparkItself() {
    run("--master local[2] --json").certified();
    run("--master local --json --conf spark.serializer=org.apache.spark.serializer.KryoSerializer --loss sigmoid")
        .certified();
  }
}
