/** The commands, one class each. */
@NullMarked
package org.unsaddle.cli.internal.commands;

import org.jspecify.annotations.NullMarked;
