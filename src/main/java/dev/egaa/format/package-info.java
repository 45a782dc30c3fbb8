/** One streaming reader for each file format. {@link dev.egaa.format.DataReader} is the way in. */
@NullMarked
package dev.egaa.format;

import org.jspecify.annotations.NullMarked;
