package org.unsaddle.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.unsaddle.cli.internal.Commands;
import org.unsaddle.cli.internal.commands.Subcommand;
import org.unsaddle.cli.internal.terminal.Terminal;

/** What a command printed, and its exit status. */
record Invocation(int status, String out, String err) {
  /** Text is split at spaces, and a path is one argument. */
  static List<String> words(Object... parts) {
    return Arrays.stream(parts)
        .flatMap(
            part ->
                part instanceof Path
                    ? Stream.of(part.toString())
                    : Stream.of(part.toString().split(" ")))
        .toList();
  }

  static Invocation of(Supplier<Subcommand> sparkFit, Object... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(
            new PrintStream(out, true, StandardCharsets.UTF_8),
            new PrintStream(err, true, StandardCharsets.UTF_8),
            false);
    int status = Commands.run(words(parts).toArray(String[]::new), terminal, "spark-fit", sparkFit);
    return new Invocation(
        status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }

  JsonObject json() {
    return JsonParser.parseString(out).getAsJsonObject();
  }

  JsonObject certified() {
    assertEquals(0, status, err + out);
    assertEquals("certified", json().get("status").getAsString());
    return json();
  }

  /** Both are certified, at one objective to eight digits. */
  JsonObject agreesWith(Invocation local) {
    double expected = local.certified().get("objective").getAsDouble();
    assertEquals(expected, certified().get("objective").getAsDouble(), 1e-8 * Math.abs(expected));
    return json();
  }

  void refusedWith(String words) {
    assertEquals(2, status, err + out);
    assertTrue(err.contains(words), err);
    assertFalse(err.contains("\tat "), err);
    assertEquals("", out);
  }
}
