package org.unsaddle.linalg.internal.disk;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.unsaddle.linalg.internal.jni.MappingBindings;
import org.unsaddle.linalg.internal.memory.Memory;

/**
 * The system's handles on one file. Java reads by copying, and only C++ reads a mapping: where a
 * mapped file shrinks, the JVM throws an error at some later, arbitrary place.
 */
final class Handles implements AutoCloseable {
  /** The memory is held so that it cannot be unmapped while it is guarded. */
  private record Mapping(Memory memory, int guard) {}

  /** An interrupt would close a plain channel, and with it the rows for every thread. */
  private final AsynchronousFileChannel reading;

  private final FileChannel mapping;
  private final List<Mapping> mappings = new CopyOnWriteArrayList<>();

  Handles(Path path) throws IOException {
    mapping = FileChannel.open(path);
    try {
      reading = AsynchronousFileChannel.open(path, Set.of(StandardOpenOption.READ), new InCaller());
    } catch (IOException failure) {
      mapping.close();
      throw failure;
    }
  }

  long size() throws IOException {
    return reading.size();
  }

  /** Fills a buffer from its start to its limit. Any number of threads may. */
  void read(long position, ByteBuffer into) throws IOException {
    while (into.hasRemaining()) {
      if (await(reading.read(into, position + into.position())) < 0) {
        throw new EOFException("it ends early");
      }
    }
    into.rewind();
  }

  private static int await(Future<Integer> read) throws IOException {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return read.get();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } catch (ExecutionException failure) {
      throw failure.getCause() instanceof IOException cause ? cause : new IOException(failure);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Maps a range for the C++ kernels, which must be loaded. */
  Memory map(long position, int bytes) throws IOException {
    boolean interrupted = Thread.interrupted();
    try {
      Memory memory = Memory.borrow(mapping.map(FileChannel.MapMode.READ_ONLY, position, bytes));
      int guard = MappingBindings.guard(memory.address(), bytes);
      if (guard < 0) {
        throw new IOException("too many files are mapped");
      }
      mappings.add(new Mapping(memory, guard));
      return memory;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Whether the kernels have read zeros in place of pages that the file could not give. */
  boolean hasLostPages() {
    for (Mapping one : mappings) {
      if (MappingBindings.failed(one.guard())) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void close() {
    mappings.forEach(one -> MappingBindings.release(one.guard()));
    mappings.clear();
    try {
      reading.close();
      mapping.close();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Runs each read on the thread that asks for it. */
  private static final class InCaller extends AbstractExecutorService {
    @Override
    public void execute(Runnable read) {
      read.run();
    }

    @Override
    public void shutdown() {}

    @Override
    public List<Runnable> shutdownNow() {
      return List.of();
    }

    @Override
    public boolean isShutdown() {
      return false;
    }

    @Override
    public boolean isTerminated() {
      return false;
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) {
      return false;
    }
  }
}
