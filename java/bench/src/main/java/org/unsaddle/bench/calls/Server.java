package org.unsaddle.bench.calls;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;

/**
 * Serves the test problems to calls.py, so that SciPy minimizes the very functions that we do.
 * Requests and answers are little-endian doubles on the standard streams. A request starts with its
 * {@link Request}'s ordinal.
 */
public final class Server {
  private enum Request {
    /** Takes an entry's index and a size. Gives ε, the start, the lower and the upper bounds. */
    OPEN,
    /** Takes a point. Gives the value and the gradient. */
    EVALUATE,
    /** Takes 1 to give ε, or 0. Gives {@link Entrants.Calls}. */
    UNSADDLE,
    /** Gives the calls to the gradient. */
    HIPPARCHUS
  }

  private static final DataInputStream IN = new DataInputStream(System.in);

  private Server() {}

  /** The argument is the file of problems. It serves until its input ends. */
  public static void main(String[] args) throws IOException {
    List<Definition> definitions = Definition.readAll(Path.of(args[0]));
    try (Engine engine = Engine.open(Backend.AUTO, 1)) {
      Problem problem = Problem.of(definitions.get(0), definitions.get(0).sizes()[0], engine);
      for (double[] head = read(1); head.length > 0; head = read(1)) {
        switch (Request.values()[(int) head[0]]) {
          case OPEN -> {
            double[] which = read(2);
            problem = Problem.of(definitions.get((int) which[0]), (int) which[1], engine);
            write(problem.eps());
            List.of(problem.start(), problem.lower(), problem.upper()).forEach(Server::write);
          }
          case EVALUATE -> {
            double[] gradient = new double[problem.start().length];
            write(problem.function().evaluate(read(gradient.length), gradient));
            write(gradient);
          }
          case UNSADDLE -> {
            Entrants.Calls calls = Entrants.unsaddle(problem, read(1)[0] > 0);
            write(calls.toGradient(), calls.toCertificate(), calls.value());
          }
          case HIPPARCHUS -> write(Entrants.hipparchus(problem));
        }
        System.out.flush();
      }
    }
  }

  /** Fewer numbers if the input has ended. */
  private static double[] read(int count) throws IOException {
    byte[] bytes = IN.readNBytes(Double.BYTES * count);
    double[] numbers = new double[bytes.length / Double.BYTES];
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(numbers);
    return numbers;
  }

  private static void write(double... numbers) {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * numbers.length);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().put(numbers);
    System.out.write(bytes.array(), 0, bytes.capacity());
  }
}
