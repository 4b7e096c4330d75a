/* The Verilated core, for C. Video runs on every clock, during bus transfers too. */
#include <stdint.h>

void core_reset(void);
uint32_t core_read(uint32_t address);
void core_write(uint32_t address, uint32_t value);
void core_run(int frames);
/* The pins `backlight`, and `pwm` as its share of 65535 over some whole periods. */
int core_backlight(void);
int core_duty(void);
