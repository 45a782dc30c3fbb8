package dev.egaa.format;

import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Pattern;

/**
 * Checks a workbook's XML before the library parses it. The library holds shared strings, styles and a whole row in
 * memory, and sizes that row by a cell's address, so a small file could otherwise fill the heap.
 */
final class XlsxGuard {
    /** Excel's own limit for a cell is 32,767 characters, of at most six bytes each when escaped. */
    private static final int MAX_RUN_BYTES = 1 << 18;

    /** Parts other than sheets may be this many times the limit for a line. */
    private static final int LINES_PER_PART = 4;

    private static final int MAX_DEPTH = 100;
    private static final Pattern ADDRESS = Pattern.compile("\\sr\\s*+=\\s*+[\"'](?![A-Z]{1,3}\\d{1,7}[\"'])");

    private final Limits limits;
    private final StringBuilder tag = new StringBuilder();
    private long sinceRow;
    private int run;
    private int depth;
    private boolean inTag;
    private boolean sheet;
    private byte quote;

    private XlsxGuard(Limits limits) {
        this.limits = limits;
    }

    static void check(Archive archive, Limits limits) throws IOException {
        byte[] buffer = new byte[1 << 16];
        for (String name : archive.names()) {
            if (name.matches("(?i).*\\.(?:png|jpe?g|gif|emf|wmf|tiff?|bmp|bin|vml)|.*/(?:calcChain|pivotCache).*")) {
                continue;
            }
            XlsxGuard guard = new XlsxGuard(limits);
            try (InputStream in = archive.member(name).open()) {
                for (int n = in.read(buffer); n >= 0; n = in.read(buffer)) {
                    for (int p = 0; p < n; p++) {
                        guard.accept(buffer[p]);
                    }
                    guard.checkSize(n, name);
                }
            }
        }
    }

    private void checkSize(int bytes, String name) {
        sinceRow += bytes;
        if (sinceRow > (long) (sheet ? 1 : LINES_PER_PART) * limits.lineBytes()) {
            throw FormatException.tooLarge("The workbook's part " + Text.quote(name) + " holds more than " + sinceRow
                    + " bytes that would have to be in memory at once. Save the sheet as CSV, or raise"
                    + " egaa.datasets.max-line-size.");
        }
    }

    private void accept(byte b) {
        if (++run > MAX_RUN_BYTES) {
            throw refuse("a cell longer than Excel allows");
        }
        if (!inTag) {
            inTag = b == '<';
        } else if (b == '>' && quote == 0) {
            endTag();
        } else {
            if (b == '"' || b == '\'') {
                quote = quote == 0 ? b : quote == b ? 0 : quote;
            }
            tag.append((char) b);
        }
    }

    private void endTag() {
        int end = 0;
        int start = 0;
        for (; end < tag.length() && tag.charAt(end) > ' '; end++) {
            start = tag.charAt(end) == ':' ? end + 1 : start;
        }
        char first = tag.isEmpty() ? '?' : tag.charAt(0);
        if (first == '/') {
            depth--;
        } else if (first != '?' && first != '!') {
            depth += tag.charAt(tag.length() - 1) == '/' ? 0 : 1;
            checkElement(tag.substring(start, end));
        } else if (tag.indexOf("!DOCTYPE") == 0) {
            throw refuse("a document type declaration");
        }
        tag.setLength(0);
        inTag = false;
        run = 0;
    }

    private void checkElement(String name) {
        if (depth > MAX_DEPTH) {
            throw refuse("elements nested more than " + MAX_DEPTH + " deep");
        }
        sheet |= depth == 1 && name.equals("worksheet");
        if (sheet && depth <= 3 && name.equals("row")) {
            sinceRow = 0;
        } else if (sheet && name.equals("c") && ADDRESS.matcher(tag).find()) {
            throw refuse("a cell address that Excel does not allow");
        }
    }

    private static FormatException refuse(String what) {
        return FormatException.invalid("The workbook has " + what + ". Open it and save it again, or save it as CSV.");
    }
}
