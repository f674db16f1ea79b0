# Cross-compiles the library for 64-bit Arm, and checks under QEMU that it gives this machine's bits.

ARM_TARGET ?= aarch64-linux-gnu
QEMU ?= qemu-aarch64 -L /usr/$(ARM_TARGET)
HASHES := tests/arm/hashes

$(BUILD)/$(HASHES): $(HASHES).c tests/support/problem.c tests/support/body.c $(STATIC_LIB)
	@mkdir -p $(@D)
	$(LINK) $(BASE_FLAGS) -Itests -ffp-contract=off $^ $(LIB_LIBS) -o $@

.PHONY: arm
arm: $(BUILD)/$(HASHES) ## Check under QEMU that the NEON kernel gives this machine's bits
	@$(MAKE) $(PARALLEL) BUILD=$(BUILD)/arm CC=$(ARM_TARGET)-gcc AR=$(ARM_TARGET)-ar \
	    CFLAGS='-O2 -Werror' $(BUILD)/arm/$(HASHES)
	@OMP_WAIT_POLICY=passive $< auto >$<.here
	@for kernel in neon scalar; do \
	    OMP_WAIT_POLICY=passive $(QEMU) $(BUILD)/arm/$(HASHES) $$kernel >$<.arm && \
	    diff $<.here $<.arm || exit; echo "Arm $$kernel: $$(wc -l <$<.arm) passed, 0 failed"; done
