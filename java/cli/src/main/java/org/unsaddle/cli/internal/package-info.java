/** The commands, and the options and reports that they share. Not part of the API. */
@NullMarked
package org.unsaddle.cli.internal;

import org.jspecify.annotations.NullMarked;
