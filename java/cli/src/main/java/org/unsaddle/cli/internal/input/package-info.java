/** A model on data that a command has read. */
@NullMarked
package org.unsaddle.cli.internal.input;

import org.jspecify.annotations.NullMarked;
