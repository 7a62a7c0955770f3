// Dates in the proleptic Gregorian calendar, durations, and the paths of field masks.
#include "json/strings.h"

#include "base/ascii.h"
#include "base/number.h"
#include "model/element.h"

enum {
  NANOS_PER_SECOND = 1000000000,
  SECONDS_PER_DAY = 24 * 60 * 60,
  DAYS_PER_400_YEARS = 146097,
};

static const int64_t FIRST_SECOND = INT64_C(-62135596800); // 0001-01-01T00:00:00Z
static const int64_t LAST_SECOND = INT64_C(253402300799);  // 9999-12-31T23:59:59Z
static const int64_t LONGEST_DURATION = INT64_C(315576000000);

// Days from 0001-01-01 to the first of a month. Month 13 is the next January.
static int64_t days_before(int64_t year, int64_t month) {
  static const int DAYS[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
  // Counted from 400 years earlier, so that year 0, which an offset can reach, is not negative.
  int64_t leap_years_up_to = (month <= 2 ? year - 1 : year) + 400;
  int64_t leap_days = leap_years_up_to / 4 - leap_years_up_to / 100 + leap_years_up_to / 400;
  return (year + 399) * 365 + leap_days + DAYS[month - 1] - DAYS_PER_400_YEARS;
}

// With 0, 3, 6 or 9 digits.
static void append_fraction(Buffer *out, int32_t nanos) {
  int digits = 9;
  for (; nanos && nanos % 1000 == 0; nanos /= 1000)
    digits -= 3;
  if (nanos)
    buffer_format(out, ".%0*d", digits, (int)nanos);
}

static bool timestamp_is_valid(TimeValue time) {
  return time.seconds >= FIRST_SECOND && time.seconds <= LAST_SECOND && time.nanos >= 0 &&
         time.nanos < NANOS_PER_SECOND;
}

bool timestamp_append(Buffer *out, TimeValue time) {
  if (!timestamp_is_valid(time))
    return false;

  int64_t days = (time.seconds - FIRST_SECOND) / SECONDS_PER_DAY;
  int second = (int)((time.seconds - FIRST_SECOND) % SECONDS_PER_DAY);

  // The estimate is never too late.
  int year = (int)(days * 400 / DAYS_PER_400_YEARS);
  while (days_before(year + 1, 1) <= days)
    year++;
  int month = 1;
  while (days_before(year, month + 1) <= days)
    month++;

  buffer_format(out, "%04d-%02d-%02dT%02d:%02d:%02d", year, month,
                (int)(days - days_before(year, month)) + 1, second / 3600, second / 60 % 60,
                second % 60);
  append_fraction(out, time.nanos);
  buffer_push(out, 'Z');
  return true;
}

static bool take(Str *text, char c) {
  if (!text->size || text->data[0] != c)
    return false;
  *text = str_drop(*text, 1);
  return true;
}

// Takes up to `most` digits, and returns how many there were.
static size_t take_digits(Str *text, size_t most, int64_t *value) {
  size_t count = 0;
  for (*value = 0; count < MIN(most, text->size) && ascii_is_digit(text->data[count]); count++)
    *value = *value * 10 + (text->data[count] - '0');
  *text = str_drop(*text, count);
  return count;
}

static bool take_two_digits(Str *text, int64_t least, int64_t most, int64_t *value) {
  return take_digits(text, 2, value) == 2 && *value >= least && *value <= most;
}

static bool take_fraction(Str *text, int32_t *nanos) {
  *nanos = 0;
  if (!take(text, '.'))
    return true;

  int64_t value;
  size_t count = take_digits(text, 9, &value);
  for (size_t i = count; i < 9; i++)
    value *= 10;
  *nanos = (int32_t)value;
  return count > 0;
}

static bool take_date(Str *text, int64_t *days) {
  int64_t year;
  int64_t month;
  if (take_digits(text, 4, &year) != 4 || !take(text, '-') ||
      !take_two_digits(text, 1, 12, &month) || !take(text, '-') ||
      !take_two_digits(text, 1, days_before(year, month + 1) - days_before(year, month), days))
    return false;
  *days += days_before(year, month) - 1;
  return true;
}

// HH:MM, in seconds.
static bool take_clock(Str *text, int64_t *seconds) {
  int64_t hours;
  int64_t minutes;
  if (!take_two_digits(text, 0, 23, &hours) || !take(text, ':') ||
      !take_two_digits(text, 0, 59, &minutes))
    return false;
  *seconds = (hours * 60 + minutes) * 60;
  return true;
}

bool timestamp_parse(Str text, TimeValue *time) {
  int64_t days;
  int64_t clock;
  int64_t seconds;
  if (!take_date(&text, &days) || !take(&text, 'T') || !take_clock(&text, &clock) ||
      !take(&text, ':') || !take_two_digits(&text, 0, 59, &seconds) ||
      !take_fraction(&text, &time->nanos))
    return false;

  int64_t offset = 0;
  bool is_behind = take(&text, '-');
  bool has_offset = is_behind || take(&text, '+');
  bool has_zone = has_offset ? take_clock(&text, &offset) : take(&text, 'Z');
  if (!has_zone)
    return false;

  time->seconds =
      FIRST_SECOND + days * SECONDS_PER_DAY + clock + seconds + (is_behind ? offset : -offset);
  return !text.size && timestamp_is_valid(*time);
}

bool duration_append(Buffer *out, TimeValue time) {
  bool is_negative = time.seconds < 0 || time.nanos < 0;
  if (time.seconds < -LONGEST_DURATION || time.seconds > LONGEST_DURATION ||
      time.nanos <= -NANOS_PER_SECOND || time.nanos >= NANOS_PER_SECOND ||
      (is_negative && (time.seconds > 0 || time.nanos > 0)))
    return false;

  if (is_negative)
    buffer_push(out, '-');
  number_append_signed(out, is_negative ? -time.seconds : time.seconds);
  append_fraction(out, is_negative ? -time.nanos : time.nanos);
  buffer_push(out, 's');
  return true;
}

bool duration_parse(Str text, TimeValue *time) {
  bool is_negative = take(&text, '-');
  if (!take_digits(&text, 18, &time->seconds) || time->seconds > LONGEST_DURATION ||
      !take_fraction(&text, &time->nanos) || !str_is(text, "s"))
    return false;
  if (is_negative)
    *time = (TimeValue){-time->seconds, -time->nanos};
  return true;
}

bool mask_path_append_camel(Buffer *out, Str path) {
  // Anything else would read back as another path.
  for (size_t i = 0; i < path.size; i++)
    if (ascii_is_upper(path.data[i]) ||
        (path.data[i] == '_' && (i + 1 == path.size || !ascii_is_lower(path.data[i + 1]))))
      return false;

  name_append_camel_case(out, path, false);
  return path.size && is_dotted_name(path);
}

bool mask_path_append_snake(Buffer *out, Str path) {
  for (size_t i = 0; i < path.size; i++) {
    if (ascii_is_upper(path.data[i]))
      buffer_push(out, '_');
    buffer_push(out, ascii_lower(path.data[i]));
  }
  return path.size && is_dotted_name(path) && !str_has_byte(path, '_');
}
