/* Answers as a Pi 5's header chip does when it is asked what it is. The request and the layout come from the kernel's header. */
#include <errno.h>
#include <linux/gpio.h>

int gpiochip_ioctl(int descriptor, unsigned long request, void *argument)
{
    if (descriptor < 0 || request != GPIO_GET_CHIPINFO_IOCTL) {
        errno = EINVAL;
        return -1;
    }

    *(struct gpiochip_info *)argument = (struct gpiochip_info){ .name = "gpiochip2", .label = "pinctrl-rp1", .lines = 54 };
    return 0;
}
