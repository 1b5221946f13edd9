package org.unsaddle;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.unsaddle.io.InputException;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.SolveException;
import org.unsaddle.solver.Status;
import org.unsaddle.store.internal.Folder;
import org.unsaddle.testing.TestFiles;

class CheckpointsTest {
  private static final double[] START = {0, 0};
  private static final Options BRIEF =
      Options.defaults().withSolver("lbfgs").withMaxEvaluations(12);

  @TempDir Path folder;

  /** Rosenbrock's function. At the start, its value and gradient do not depend on the steepness. */
  private static double valley(double steepness, double[] x, double[] gradient) {
    double off = x[1] - x[0] * x[0];
    gradient[0] = 2 * (x[0] - 1) - 4 * steepness * off * x[0];
    gradient[1] = 2 * steepness * off;
    return (x[0] - 1) * (x[0] - 1) + steepness * off * off;
  }

  private static Objective valley(double steepness) {
    return Objective.of(2, (x, gradient) -> valley(steepness, x, gradient));
  }

  private Result begin() {
    return Checkpoints.in(folder).minimize(valley(100), START, BRIEF);
  }

  private Result resume(Objective objective) {
    return Checkpoints.in(folder).withResume(true).minimize(objective, START, Options.defaults());
  }

  private Path file() {
    return folder.resolve("checkpoint.bin");
  }

  private static void assertRefused(String cause, Executable action) {
    String message = assertThrows(InputException.class, action).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  void keepingCheckpointsDoesNotChangeTheRun() {
    Result plain = Unsaddle.minimize(valley(100), START);
    Result kept = Checkpoints.in(folder).minimize(valley(100), START, Options.defaults());
    assertArrayEquals(plain.x(), kept.x());
    assertEquals(plain.counts(), kept.counts());
  }

  @Test
  void aResumedRunStartsWhereTheLastOneStopped() {
    Result first = begin();
    assertEquals(Status.BUDGET, first.status());
    Result second = resume(valley(100));
    assertEquals(first.value(), second.trace().get(0).value());
    assertTrue(second.isCertified());
    assertArrayEquals(new double[] {1, 1}, second.x(), 1e-3);
  }

  @Test
  void anEarlierRunIsReplacedOnlyOnRequest() {
    begin();
    assertRefused("earlier run", this::begin);
    Result fresh = Checkpoints.in(folder).withOverwrite(true).minimize(valley(5), START, BRIEF);
    assertEquals(1, fresh.trace().get(0).value());
  }

  @Test
  void anotherObjectiveIsRefused() {
    begin();
    assertRefused("another objective", () -> resume(valley(101)));
    assertRefused("another objective", () -> resume(valley(100).plus(Proximal.l1(1e-3))));
    assertRefused("2 unknowns", () -> resume(Objective.of(3, (x, gradient) -> 0)));
  }

  @Test
  void otherDataIsRefused() {
    Checkpoints named = Checkpoints.in(folder).withResume(true);
    named.withFingerprint(1).minimize(valley(100), START, BRIEF);
    assertRefused(
        "belongs to other data",
        () -> named.withFingerprint(2).minimize(valley(100), START, BRIEF));
  }

  @Test
  void aResumedStreamDrawsNewSamples() {
    List<Double> drawn = new ArrayList<>();
    Objective stream =
        Objective.<Double>stream(
            2,
            random -> random.nextGaussian(),
            (x, sample, gradient) -> {
              drawn.add(sample);
              gradient[0] = x[0] - 1 - sample;
              gradient[1] = x[1];
              return (gradient[0] * gradient[0] + x[1] * x[1]) / 2;
            });
    Options options = Options.defaults().withSolver("sgd").withSeed(7).withMaxEvaluations(40_000);
    Checkpoints checkpoints = Checkpoints.in(folder).withResume(true);
    checkpoints.minimize(stream, START, options);
    Set<Double> first = Set.copyOf(drawn);
    drawn.clear();
    checkpoints.minimize(stream, START, options);
    Set<Double> second = Set.copyOf(drawn);
    assertTrue(second.size() > 10_000);
    // Only those that recognise the objective and measure its scale come again.
    assertTrue(second.stream().filter(first::contains).count() < second.size() / 10);
  }

  @Test
  void damageAnywhereIsRefused() throws IOException {
    begin();
    byte[] whole = Files.readAllBytes(file());
    for (int at = 0; at < whole.length; at += 3) {
      byte[] flipped = whole.clone();
      flipped[at] ^= (byte) (1 << at % 8);
      Files.write(file(), at % 2 == 0 ? flipped : Arrays.copyOf(whole, at));
      assertRefused("damaged", () -> resume(valley(100)));
    }
  }

  @Test
  void aNewerVersionIsRefusedAsSuch() throws IOException {
    begin();
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file()));
    bytes.putInt("unsaddle checkpoint\n".length(), 3);
    CRC32C checksum = new CRC32C();
    checksum.update(bytes.array(), 0, bytes.limit() - Integer.BYTES);
    bytes.putInt(bytes.limit() - Integer.BYTES, (int) checksum.getValue());
    Files.write(file(), bytes.array());
    assertRefused("version 3", () -> resume(valley(100)));
  }

  @Test
  void aStoredCheckpointOfVersionOneStillResumes() throws IOException {
    Files.copy(TestFiles.sample("stored/v1/rosenbrock/checkpoint.bin"), file());
    assertRefused("another objective", () -> resume(valley(99)));
    Result result = resume(valley(100));
    assertTrue(result.trace().get(0).value() < 0.5);
    assertTrue(result.isCertified());
  }

  @Test
  @Timeout(60)
  void aCheckpointIsWrittenEvenWhileOneEvaluationBlocks(@TempDir Path copy) {
    AtomicBoolean due = new AtomicBoolean();
    Objective stuck =
        Objective.of(
            2,
            (x, gradient) -> {
              if (due.get() && Files.notExists(copy.resolve("checkpoint.bin"))) {
                copyCheckpointOnceWritten(copy);
              }
              return valley(100, x, gradient);
            });
    Options options = Options.defaults().withListener(progress -> due.set(progress.value() < 0.5));
    Checkpoints.in(folder).minimize(stuck, START, options);
    Result resumed = Checkpoints.in(copy).withResume(true).minimize(valley(100), START, BRIEF);
    assertTrue(resumed.trace().get(0).value() < 0.5);
  }

  private void copyCheckpointOnceWritten(Path copy) {
    while (Files.notExists(file()) && !Thread.interrupted()) {
      LockSupport.parkNanos(10_000_000);
    }
    try {
      Files.copy(file(), copy.resolve(file().getFileName()));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @Test
  void anInterruptStillSavesAndStaysSet() {
    Options interrupting =
        Options.defaults()
            .withListener(
                progress -> {
                  if (progress.value() < 0.5) {
                    Thread.currentThread().interrupt();
                  }
                });
    Result first = Checkpoints.in(folder).minimize(valley(100), START, interrupting);
    assertTrue(Thread.interrupted());
    assertEquals(Status.CANCELLED, first.status());
    assertEquals(first.value(), resume(valley(100)).trace().get(0).value());
  }

  @Test
  void theBestPointIsSavedWhenTheObjectiveThrows() {
    AtomicInteger calls = new AtomicInteger();
    Objective failing =
        Objective.of(
            2,
            (x, gradient) -> {
              if (calls.incrementAndGet() >= 12) {
                throw new IllegalStateException("the licence server is down");
              }
              return valley(100, x, gradient);
            });
    SolveException failure =
        assertThrows(
            SolveException.class,
            () -> Checkpoints.in(folder).minimize(failing, START, BRIEF.withMaxEvaluations(99)));
    assertEquals(failure.result().value(), resume(valley(100)).trace().get(0).value());
  }

  @Test
  void aFailedWriteKeepsTheOldCheckpointAndTheResult() throws IOException {
    begin();
    byte[] before = Files.readAllBytes(file());
    Files.createDirectories(folder.resolve(".checkpoint.bin.part").resolve("obstacle"));
    List<String> notes = new ArrayList<>();
    Result result =
        Checkpoints.in(folder)
            .withResume(true)
            .minimize(valley(100), START, Options.defaults().withNotes(notes::add));
    assertTrue(result.isCertified());
    assertTrue(notes.stream().anyMatch(note -> note.contains("not saved")), notes.toString());
    assertArrayEquals(before, Files.readAllBytes(file()));
  }

  @Test
  void aFolderInUseOrTooFullIsRefused() {
    try (Folder held = Folder.claim(folder)) {
      assertRefused("another run", this::begin);
      assertRefused("too full", () -> held.requireSpace(Long.MAX_VALUE));
    }
    assertEquals(Status.BUDGET, begin().status());
  }
}
