/** The band solver that generated C code carries. */
import { block } from "./lines.js";

export const C_BAND: string[] = block(`
// A band matrix with its vector. Each row has room for the entries that pivoting fills in.
typedef struct {
    ptrdiff_t size, width;
    double *entries, *vector, first_change;
    ptrdiff_t *pivots;
    int factored;
} band;

static int band_create(band *m, ptrdiff_t size, ptrdiff_t width)
{
    m->size = size;
    m->width = width;
    m->entries = calloc((size_t)size, (size_t)(3 * width + 1) * sizeof(double));
    m->vector = calloc((size_t)size, sizeof(double));
    m->pivots = calloc((size_t)size, sizeof(ptrdiff_t));
    return !m->entries || !m->vector || !m->pivots;
}

static void band_free(band *m)
{
    free(m->entries);
    free(m->vector);
    free(m->pivots);
}

// A row, indexed by column.
static double *band_row(const band *m, ptrdiff_t row)
{
    return m->entries + 3 * m->width * row + m->width;
}

static ptrdiff_t band_clamp(const band *m, ptrdiff_t index)
{
    return index < m->size ? index : m->size - 1;
}

// Makes it the identity, which rows that are never started keep.
static void band_reset(band *m)
{
    for (ptrdiff_t k = 0; k < m->size * (3 * m->width + 1); k++) m->entries[k] = 0.0;
    for (ptrdiff_t k = 0; k < m->size; k++) band_row(m, k)[k] = 1.0;
}

static void band_start_row(band *m, ptrdiff_t row)
{
    band_row(m, row)[row] = 0.0;
}

static void band_add_entry(band *m, ptrdiff_t row, ptrdiff_t column, double value)
{
    band_row(m, row)[column] += value;
}

// LU with partial pivoting. Returns 1 if the matrix is singular.
static int band_factor(band *m)
{
    for (ptrdiff_t k = 0; k < m->size; k++) {
        const ptrdiff_t last_row = band_clamp(m, k + m->width), last_column = band_clamp(m, k + 2 * m->width);
        ptrdiff_t best = k;
        for (ptrdiff_t r = k + 1; r <= last_row; r++) {
            if (fabs(band_row(m, r)[k]) > fabs(band_row(m, best)[k])) best = r;
        }
        double *top = band_row(m, k), *chosen = band_row(m, best);
        if (!(fabs(chosen[k]) > 0.0)) return 1;
        m->pivots[k] = best;
        for (ptrdiff_t c = k; c <= last_column; c++) {
            const double held = top[c];
            top[c] = chosen[c];
            chosen[c] = held;
        }
        for (ptrdiff_t r = k + 1; r <= last_row; r++) {
            double *lower = band_row(m, r);
            lower[k] /= top[k];
            for (ptrdiff_t c = k + 1; c <= last_column; c++) lower[c] -= lower[k] * top[c];
        }
    }
    m->factored = 1;
    return 0;
}

// Replaces the vector by the solution.
static void band_solve(band *m)
{
    double *v = m->vector;
    for (ptrdiff_t k = 0; k < m->size; k++) {
        const double held = v[m->pivots[k]];
        v[m->pivots[k]] = v[k];
        v[k] = held;
        for (ptrdiff_t r = k + 1; r <= band_clamp(m, k + m->width); r++) v[r] -= band_row(m, r)[k] * held;
    }
    for (ptrdiff_t k = m->size - 1; k >= 0; k--) {
        const double *top = band_row(m, k);
        for (ptrdiff_t c = k + 1; c <= band_clamp(m, k + 2 * m->width); c++) v[k] -= top[c] * v[c];
        v[k] /= top[k];
    }
}`);

export const C_RELATIVE_CHANGE: string[] = block(`
// The size of Newton's correction over one plus that of its first correction.
static double relative_change(band *m, int iteration)
{
    double change = 0.0;
    for (ptrdiff_t k = 0; k < m->size; k++) {
        if (fabs(m->vector[k]) > change || isnan(m->vector[k])) change = fabs(m->vector[k]);
    }
    if (iteration == 0) m->first_change = change;
    return change / (1.0 + m->first_change);
}`);

export const C_FOLD: string[] = block(`
// Numbers periodic points in the order 0, n - 1, 1, n - 2, ..., which turns a cyclic matrix into a band.
static ptrdiff_t fold(ptrdiff_t index, ptrdiff_t n)
{
    const ptrdiff_t m = (index % n + n) % n;
    return 2 * m < n ? 2 * m : 2 * (n - m) - 1;
}`);
