package org.unsaddle.io;

import org.unsaddle.data.Dataset;

/** A training file's data, and what was learnt in reading it. Closing it closes the data. */
public final class TrainingData implements AutoCloseable {
  private final Dataset dataset;
  private final Schema schema;

  TrainingData(Dataset dataset, Schema schema) {
    this.dataset = dataset;
    this.schema = schema;
  }

  /** The rows and labels. */
  public Dataset dataset() {
    return dataset;
  }

  /** What test and prediction files are to be read with. */
  public Schema schema() {
    return schema;
  }

  @Override
  public void close() {
    dataset.close();
  }
}
