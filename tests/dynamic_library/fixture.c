/* One small function for each way in which values cross between C and JavaScript. */
#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <unistd.h>

#define ECHO(name, type) type echo_##name(type value) { return value; }
ECHO(i8, int8_t) ECHO(u8, uint8_t) ECHO(i16, int16_t) ECHO(u16, uint16_t)
ECHO(i32, int32_t) ECHO(u32, uint32_t) ECHO(i64, int64_t) ECHO(u64, uint64_t)
ECHO(float, float) ECHO(double, double) ECHO(bool, bool)
ECHO(string, const char *) ECHO(pointer, void *)

int add(int a, int b) { return a + b; }
double many(int8_t a, double b, uint16_t c, float d, int64_t e, int f, int g, int h, int i, int8_t j) {
  return a + b + c + d + e + f + g + h + i + j;
}
size_t length(const char *s) { return strlen(s); }
size_t total_length(const char *const *list) { return *list ? strlen(*list) + total_length(list + 1) : 0; }
const char *not_utf8(void) { return "a\xff" "b"; }
int sum(const int *values, size_t count) { return count ? *values + sum(values + 1, count - 1) : 0; }
void fill(uint8_t *bytes, size_t count, uint8_t value) { memset(bytes, value, count); }
void divide(int a, int b, int *quotient, int *rest) { *quotient = a / b; *rest = a % b; }

typedef struct { double x, y; } point;
typedef struct { float x; int8_t tag; int16_t pair[2]; } small;
struct mixed { char tag; int64_t big; short grid[2][3]; point at; bool flag; char name[5]; const char *note; };
struct node { int value; struct node *next; };

point point_add(point a, point b) { return (point){a.x + b.x, a.y + b.y}; }
double point_sum(const point *p) { return p->x + p->y; }
void point_scale(point *p, double by) { p->x *= by; p->y *= by; }
small small_next(small s) { s.x++; s.tag++; s.pair[1]++; return s; }
struct mixed mixed_next(struct mixed m) { m.big++; m.grid[1][2]++; m.at.y++; m.flag = !m.flag; m.note++; return m; }
const size_t mixed_layout[] = {
  sizeof(struct mixed), offsetof(struct mixed, big), offsetof(struct mixed, grid),
  offsetof(struct mixed, at), offsetof(struct mixed, flag), offsetof(struct mixed, name),
  offsetof(struct mixed, note),
};
static struct node last = {2, NULL};
struct node first = {1, &last};

int counter = 7;
const int answer = 42;
const char *greeting = "hello";
const char motto[] = "less is more";
int next_count(void) { return ++counter; }
size_t greeting_length(void) { return strlen(greeting); }

int apply(int (*f)(int), int value) { return f(value); }
int repeat(int (*f)(int), int times) { int total = 0; while (times--) total += f(times); return total; }
size_t length_after(const char *s, void (*f)(void)) { f(); return strlen(s); }
size_t relay(const char *(*f)(const char *, int64_t, uint64_t, bool)) { return strlen(f("é", -1, 0, true)); }
void feed(void (*f)(const char *, size_t), const char *p, size_t n) { f(p, n); }
point map_point(point (*f)(point), point p) { return f(p); }
int (*adder(void))(int, int) { return add; }

static int (*handler)(int);
void set_handler(int (*f)(int)) { handler = f; }
int fire(int value) { return handler(value) + 1; }
size_t fire_then_length(const char *s) { handler(0); return strlen(s); }
static void *fire_once(void *unused) { handler(5); return unused; }
static pthread_t thread;
void start_thread(void) { pthread_create(&thread, NULL, fire_once, NULL); }
void join_thread(void) { pthread_join(thread, NULL); }

/* Blocks until the test opens the gate, so that no test depends on timing. */
const char *wait_for(volatile int *gate) { while (!*gate) usleep(200); return "through"; }
int use_stack(void) { volatile char big[1 << 19]; for (int i = sizeof big; i--;) big[i] = 1; return big[0]; }

static int *unloaded;
void report_unload(int *flag) { unloaded = flag; }
__attribute__((destructor)) static void on_unload(void) { if (unloaded) *unloaded = 1; }
