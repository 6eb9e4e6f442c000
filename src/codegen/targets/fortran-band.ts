/** The band solver that generated Fortran code carries. */
import { block } from "./lines.js";

export const FORTRAN_BAND_TYPE: string[] = block(`
! A band matrix with its vector. entries(c - r, r) is in row r and column c, with room for what pivoting fills in.
type :: band
    integer :: last, width
    real(dp), allocatable :: entries(:, :), vector(:)
    integer, allocatable :: pivots(:)
    logical :: factored = .false.
end type band`);

export const FORTRAN_BAND: string[] = block(`
subroutine band_create(m, unknowns, width)
    type(band), intent(out) :: m
    integer, intent(in) :: unknowns, width
    m%last = unknowns - 1
    m%width = width
    allocate (m%entries(-width:2 * width, 0:m%last), m%pivots(0:m%last))
    allocate (m%vector(0:m%last), source=0.0_dp)
end subroutine band_create

! Makes it the identity, which rows that are never started keep.
subroutine band_reset(m)
    type(band), intent(inout) :: m
    m%entries = 0
    m%entries(0, :) = 1
end subroutine band_reset

subroutine band_start_row(m, row)
    type(band), intent(inout) :: m
    integer, intent(in) :: row
    m%entries(0, row) = 0
end subroutine band_start_row

subroutine band_add_entry(m, row, column, value)
    type(band), intent(inout) :: m
    integer, intent(in) :: row, column
    real(dp), intent(in) :: value
    m%entries(column - row, row) = m%entries(column - row, row) + value
end subroutine band_add_entry

! LU with partial pivoting.
subroutine band_factor(m)
    type(band), intent(inout) :: m
    integer :: k, r, best, reach
    real(dp) :: top(0:2 * m%width)
    associate (a => m%entries)
        do k = 0, m%last
            reach = min(2 * m%width, m%last - k)
            best = k
            do r = k + 1, min(k + m%width, m%last)
                if (abs(a(k - r, r)) > abs(a(k - best, best))) best = r
            end do
            if (.not. abs(a(k - best, best)) > 0) error stop "the matrix is singular"
            m%pivots(k) = best
            top(0:reach) = a(k - best:k - best + reach, best)
            a(k - best:k - best + reach, best) = a(0:reach, k)
            a(0:reach, k) = top(0:reach)
            do r = k + 1, min(k + m%width, m%last)
                a(k - r, r) = a(k - r, r) / top(0)
                a(k - r + 1:k - r + reach, r) = a(k - r + 1:k - r + reach, r) - a(k - r, r) * top(1:reach)
            end do
        end do
    end associate
    m%factored = .true.
end subroutine band_factor

! Replaces the vector by the solution.
subroutine band_solve(m)
    type(band), intent(inout) :: m
    integer :: k, r, reach
    real(dp) :: held
    associate (a => m%entries, v => m%vector)
        do k = 0, m%last
            held = v(m%pivots(k))
            v(m%pivots(k)) = v(k)
            v(k) = held
            do r = k + 1, min(k + m%width, m%last)
                v(r) = v(r) - a(k - r, r) * held
            end do
        end do
        do k = m%last, 0, -1
            reach = min(2 * m%width, m%last - k)
            v(k) = (v(k) - dot_product(a(1:reach, k), v(k + 1:k + reach))) / a(0, k)
        end do
    end associate
end subroutine band_solve`);

export const FORTRAN_FOLD: string[] = block(`
! Numbers periodic points in the order 0, n - 1, 1, n - 2, ..., which turns a cyclic matrix into a band.
pure integer function fold(point, n)
    integer, intent(in) :: point, n
    fold = 2 * modulo(point, n)
    if (fold >= n) fold = 2 * n - fold - 1
end function fold`);
