package dev.egaa.method.simplex;

import java.util.Arrays;

/** A sparse vector as a list of indices and values, which grows. */
final class Terms {
    int[] index;
    double[] value;
    int size;

    Terms(int capacity) {
        index = new int[capacity];
        value = new double[capacity];
    }

    void add(int at, double entry) {
        if (size == index.length) {
            index = Arrays.copyOf(index, size + size / 2 + 2);
            value = Arrays.copyOf(value, index.length);
        }
        index[size] = at;
        value[size++] = entry;
    }

    void swap(int p, int q) {
        int at = index[p];
        double entry = value[p];
        index[p] = index[q];
        value[p] = value[q];
        index[q] = at;
        value[q] = entry;
    }

    double dot(double[] dense) {
        double sum = 0;
        for (int p = 0; p < size; p++) {
            sum += value[p] * dense[index[p]];
        }
        return sum;
    }

    double maxAbs() {
        double largest = 0;
        for (int p = 0; p < size; p++) {
            largest = Math.max(largest, Math.abs(value[p]));
        }
        return largest;
    }
}
