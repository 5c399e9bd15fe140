-- The twin of ledger.intj. It changes its table in place, where that makes changed copies.

---@type string[]
local names = {}
---@type table<string, integer>
local balances = {}
for n = 0, 49 do
  names[n + 1] = ("account %d"):format(n)
  balances[names[n + 1]] = 100
end

---@alias Order { from: string, to: string, amount: integer }

---@param n integer
---@return Order
local function payment(n)
  return { from = names[n * 7 % 50 + 1], to = names[(n * n + 3) % 50 + 1], amount = 1 + n % 40 }
end

---@param order Order
---@param state { balances: table<string, integer>, refused: integer }
local function apply(order, state)
  local accounts, from, to, amount = state.balances, order.from, order.to, order.amount
  if accounts[from] < amount then
    state.refused = state.refused + 1
  else
    accounts[from] = accounts[from] - amount
    accounts[to] = accounts[to] + amount
  end
end

local state = { balances = balances, refused = 0 }
for n = 0, 1999999 do apply(payment(n), state) end
local largest = 0
for _, balance in pairs(state.balances) do largest = math.max(largest, balance) end
print(state.refused)
print(largest)
