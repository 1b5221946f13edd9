package org.unsaddle.io;

/** Whether a file is read for its labels too. */
public enum LabelUse {
  /** Every row has a label, in the file or in a file of labels. */
  REQUIRED,
  /** No labels: every column of a table is data, and LIBSVM labels are ignored. */
  NONE,
  /** For predicting: labels are kept if every row has one, and no row is ever dropped. */
  OPTIONAL
}
