/** The thread pool of an engine. */
@NullMarked
package org.unsaddle.linalg.internal.threads;

import org.jspecify.annotations.NullMarked;
