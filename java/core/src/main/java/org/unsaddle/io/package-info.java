/** Reads data files, and writes points. */
@NullMarked
package org.unsaddle.io;

import org.jspecify.annotations.NullMarked;
