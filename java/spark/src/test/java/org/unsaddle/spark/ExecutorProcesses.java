package org.unsaddle.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.ExternalClusterManager;
import org.apache.spark.scheduler.SchedulerBackend;
import org.apache.spark.scheduler.TaskScheduler;
import org.apache.spark.scheduler.TaskSchedulerImpl;
import org.apache.spark.scheduler.cluster.CoarseGrainedSchedulerBackend;

/**
 * A cluster manager that runs Spark's own executor in two child JVMs on loopback. Unlike a
 * standalone master and its workers, it needs no Spark installation and serves no web pages.
 */
public final class ExecutorProcesses implements ExternalClusterManager {
  static final String MASTER = "local-processes";

  /** The executors of the running context; executor i + 1 is at index i. */
  static final List<Process> RUNNING = new CopyOnWriteArrayList<>();

  private static final int EXECUTORS = 2;

  @Override
  public boolean canCreate(String master) {
    return master.equals(MASTER);
  }

  @Override
  public TaskScheduler createTaskScheduler(SparkContext spark, String master) {
    return new TaskSchedulerImpl(spark);
  }

  @Override
  public SchedulerBackend createSchedulerBackend(
      SparkContext spark, String master, TaskScheduler scheduler) {
    return new Backend(spark, (TaskSchedulerImpl) scheduler);
  }

  @Override
  public void initialize(TaskScheduler scheduler, SchedulerBackend backend) {
    ((TaskSchedulerImpl) scheduler).initialize(backend);
  }

  private static final class Backend extends CoarseGrainedSchedulerBackend {
    private final SparkContext spark;

    Backend(SparkContext spark, TaskSchedulerImpl scheduler) {
      super(scheduler, spark.env().rpcEnv());
      this.spark = spark;
    }

    @Override
    public void start() {
      super.start();
      for (int id = 1; id <= EXECUTORS; id++) {
        String arguments =
            "--hostname 127.0.0.1 --bind-address 127.0.0.1 --cores 1 --app-id "
                + applicationId()
                + " --executor-id "
                + id
                + " --driver-url spark://CoarseGrainedScheduler@"
                + spark.env().rpcEnv().address();
        try {
          RUNNING.add(
              Jvms.of(
                      "512m",
                      "org.apache.spark.executor.CoarseGrainedExecutorBackend",
                      List.of(arguments.split(" ")))
                  .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                  .redirectError(ProcessBuilder.Redirect.DISCARD)
                  .start());
        } catch (IOException failure) {
          throw new UncheckedIOException(failure);
        }
      }
    }

    @Override
    public boolean isReady() {
      if (!RUNNING.stream().allMatch(Process::isAlive)) {
        throw new IllegalStateException("An executor ended before it registered.");
      }
      return totalRegisteredExecutors().get() == EXECUTORS;
    }

    @Override
    public void stop() {
      super.stop();
      RUNNING.forEach(executor -> executor.destroyForcibly().onExit().join());
      RUNNING.clear();
    }
  }
}
